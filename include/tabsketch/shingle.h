// Text to keys. docs/specification-text.md specifies every bit.

#ifndef TABSKETCH_SHINGLE_H_
#define TABSKETCH_SHINGLE_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "tabsketch/binds_as.h"
#include "tabsketch/hash_family.h"
#include "tabsketch/key_kind.h"
#include "tabsketch/string_key.h"

namespace tabsketch {

enum class ShingleUnit : std::uint8_t { kWord, kCharacter };

struct ShingleOptions {
  std::size_t width = 5;  // Words or characters in a shingle.
  ShingleUnit unit = ShingleUnit::kWord;
  std::uint64_t seed = 0;  // Pass the seed of the sketcher.
  // Whether each punctuation mark, symbol and emoji counts as a word, so that
  // "12 + 7" differs from "12 - 7". For code and mathematics.
  bool symbols = false;
  // Whether to ignore accents, Arabic and Hebrew vowel points and tatweel, and
  // to read full-width and other compatibility forms as ordinary letters.
  bool loose = false;
  // Pass the family of the sketcher. kAesCmac hashes words with AesCmac64, and
  // all the others give the same keys, from XXH3.
  HashFamily hash = HashFamily::kMixedTabulation;

  friend bool operator==(const ShingleOptions&,
                         const ShingleOptions&) = default;
};

class ShingleStream;

// Gives one 64-bit key for each run of `width` consecutive words or characters.
//
// A word is a run of letters, marks and digits; in Chinese, Japanese, Thai and
// other scripts without spaces, each character is a word. Letter case, Unicode
// normal form, spacing and a byte-order mark make no difference, and nor does
// punctuation unless `symbols` is set.
// Text is UTF-8, and bytes that are not are read as Windows-1252. A text
// shorter than `width` is one shingle, and a text without words has none.
//
// Immutable, cheap to copy and safe to share among threads.
// Cost: O(bytes), whatever the width.
class Shingler {
 public:
  static constexpr std::size_t kMaxWidth = 256;

  // Throws InvalidArgument unless 1 <= options.width <= kMaxWidth.
  explicit Shingler(const ShingleOptions& options = {});

  const ShingleOptions& options() const { return options_; }
  // What a sketch of its keys should state; TextSketcher does.
  KeyKind key_kind() const;

  // The keys in the order of the text, repeats included.
  std::vector<std::uint64_t> keys(std::string_view text) const;

  // Appends them to `out`. It allocates nothing else, but for 1 KiB when the
  // process first meets a block of 64 code points.
  void append_keys(std::string_view text,
                   std::vector<std::uint64_t>& out) const;

  ShingleStream stream() const;

 private:
  friend class ShingleStream;
  class State;

  ShingleOptions options_;
  StringHasher words_;
  std::uint64_t base_;
  std::uint64_t base_to_the_width_ = 1;
};

// A text that arrives in pieces, in constant memory. Any split, even one inside
// a word or a UTF-8 sequence, gives the keys of the whole.
class ShingleStream {
 public:
  ShingleStream(const ShingleStream& other);
  ShingleStream& operator=(const ShingleStream& other);
  ShingleStream(ShingleStream&& other) noexcept;
  ShingleStream& operator=(ShingleStream&& other) noexcept;
  ~ShingleStream();

  // Appends the keys of the shingles that are known to be complete to `out`.
  void add(std::string_view piece, std::vector<std::uint64_t>& out);

  // Appends the remaining keys. The next add() begins a new text.
  void finish(std::vector<std::uint64_t>& out);

 private:
  friend class Shingler;

  explicit ShingleStream(const Shingler& shingler);

  Shingler shingler_;
  std::unique_ptr<Shingler::State> state_;
};

}  // namespace tabsketch

TABSKETCH_BINDS_AS(ShingleOptions, &T::width, &T::unit, &T::seed);

#endif  // TABSKETCH_SHINGLE_H_
