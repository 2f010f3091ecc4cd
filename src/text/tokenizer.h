// Code points to token hashes, one at a time: the general path of shingling.

#ifndef TABSKETCH_SRC_TEXT_TOKENIZER_H_
#define TABSKETCH_SRC_TEXT_TOKENIZER_H_

#include <utf8proc.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "kernels/text/word_hash.h"
#include "tabsketch/shingle.h"

namespace tabsketch::internal {

// Each call writes the hashes of the tokens that it completes at `out`, and
// advances `out` by at most kMaxTokensPerCall.
class Tokenizer {
 public:
  static constexpr std::size_t kMaxTokensPerCall = 128;

  explicit Tokenizer(const ShingleOptions& options)
      : by_character_(options.unit == ShingleUnit::kCharacter),
        symbols_(options.symbols),
        word_(options.seed) {}

  void add(std::int32_t code_point, std::uint64_t*& out);

  // The fast path for Chinese and Japanese: takes the Han characters at the
  // start of `text` that no mark follows, and returns their length in bytes.
  std::size_t add_han(std::string_view text, std::uint64_t*& out);

  // Ends the text. The next add() begins another.
  void finish(std::uint64_t*& out);

  // Whether all that came before is written and cannot affect the next word.
  bool between_words() const {
    return !by_character_ && word_.empty() && mark_count_ == 0;
  }

 private:
  struct Mark {
    std::int32_t code_point;
    int combining_class;
  };

  // The stages, in order.
  void add_decomposed(std::int32_t code_point,
                      const utf8proc_property_t& property, std::uint64_t*& out);
  void add_ordered(std::int32_t code_point, std::uint64_t*& out);
  void add_folded(std::int32_t code_point, int category, std::uint64_t*& out);

  void flush_marks(std::uint64_t*& out);
  void add_letter(std::int32_t code_point, std::uint64_t*& out);
  void add_unit(std::int32_t code_point, bool alone, std::uint64_t*& out);
  void append(std::int32_t code_point);
  void end_word(std::uint64_t*& out);

  bool by_character_;
  bool symbols_;
  bool stands_alone_ = false;  // The open word takes marks, but no letters.
  bool started_ = false;       // The text has had a token.
  std::int32_t last_ = 0;      // The last code point of the open word.
  WordHasher word_;
  // Unicode's stream-safe limit on a run of combining marks.
  std::array<Mark, 30> marks_{};
  std::size_t mark_count_ = 0;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_TEXT_TOKENIZER_H_
