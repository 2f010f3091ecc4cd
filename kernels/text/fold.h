// UTF-8 to folded text, which is the bytes of its tokens with zeros between
// them. The tokens are those of docs/specification-text.md. In character
// shingles each is followed by one zero, and every separator becomes the token
// " ".

#ifndef TABSKETCH_KERNELS_TEXT_FOLD_H_
#define TABSKETCH_KERNELS_TEXT_FOLD_H_

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace tabsketch::internal {

// The options that change folded text.
struct FoldRules {
  bool by_character = false;
  bool symbols = false;
  bool loose = false;
};

// What a mark would attach to, as one byte. `rank` orders the combining classes
// of the marks that are there already, from 0 for none to under 126.
struct FoldState {
  static constexpr std::uint8_t kNoToken = 0;
  static constexpr std::uint8_t kNever = 127;
  static constexpr std::uint8_t in_word(int rank) { return 1 + rank; }
  // After a token of one character, whose closing zero is written.
  static constexpr std::uint8_t after_single(int rank) { return 255 - rank; }
};

// What a character folds to. It holds only in the states from `least` to
// `least + span`, which for any character but a mark is all of them.
struct alignas(16) FoldEntry {
  std::array<std::uint8_t, 12> bytes;
  std::uint8_t length;  // By how much the folded text grows.
  std::uint8_t leaves;  // The state afterwards.
  std::uint8_t least;
  std::uint8_t span;

  bool holds_in(std::uint8_t state) const {
    return static_cast<std::uint8_t>(state - least) <= span;
  }
  // 1 if the bytes begin on top of the zero that closed a token.
  std::size_t overlap() const { return least >> 7; }
};

// The entries of 64 consecutive code points.
using FoldPage = std::array<FoldEntry, 64>;

// A character of up to three bytes finds its entry by those bytes as they are,
// without being decoded or checked: no ill-formed sequence has a page.
struct FoldLead {
  std::uint32_t bias;
  std::uint16_t shift;
  std::uint16_t length;

  // Of the character that begins these four bytes, the first in the top bits.
  constexpr std::uint32_t index(std::uint32_t bytes) const {
    return (bytes >> shift) - bias;
  }
};

inline constexpr auto kFoldLeads = [] {
  std::array<FoldLead, 256> leads = {};
  for (std::size_t lead = 0; lead < leads.size(); ++lead) {
    leads[lead] = {0, 24, 1};
    if (lead >> 5 == 0b110) leads[lead] = {0, 16, 2};
    if (lead >> 4 == 0b1110) leads[lead] = {0xE00000 - 0x10000, 8, 3};
  }
  return leads;
}();

// All that the kernel knows of Unicode. Its pages are filled on first use.
class FoldTable {
 public:
  struct Pages {
    // By FoldLead::index() / 64. Null for whatever needs look_up().
    std::array<std::atomic<const FoldPage*>, 0x110000 / 64> entries;
    // A bit for each character of two bytes that is known to be plain: a letter
    // of words that folds to itself.
    std::array<std::atomic<std::uint64_t>, 0x800 / 64> plain;
  };

  struct Character {
    const FoldEntry* entry;
    std::size_t length;
  };
  struct Progress {
    std::size_t read;
    std::size_t written;
  };

  FoldRules rules() const { return rules_; }

  const Pages& pages() const { return pages_; }

  // The first character of a text that is not empty.
  virtual Character look_up(std::span<const std::uint8_t> text) const = 0;

  // For a character whose entry does not hold: folds it again with those that
  // it depends on, and with those that depend on it.
  virtual Progress fold_slowly(std::span<const std::uint8_t> text, Progress at,
                               std::uint8_t* folded) const = 0;

 protected:
  constexpr FoldTable(FoldRules rules, const Pages& pages)
      : rules_(rules), pages_(pages) {}
  ~FoldTable() = default;

 private:
  FoldRules rules_;
  const Pages& pages_;
};

// Folds any bytes, as a whole text.
struct FoldKernel {
  using Tables = FoldTable;
  using In = std::uint8_t;
  using Out = std::uint8_t;

  static std::string name() { return "fold_text"; }

  // The room that `out` needs. U+FDFA's three bytes can fold to 51.
  static constexpr std::size_t capacity(std::size_t count) {
    return 17 * count + 128;
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_TEXT_FOLD_H_
