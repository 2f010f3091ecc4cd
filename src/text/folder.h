// Code points to folded text, one at a time. This is the library's one reading
// of Unicode: it fills the kernel's table, and folds what the table cannot.

#ifndef TABSKETCH_SRC_TEXT_FOLDER_H_
#define TABSKETCH_SRC_TEXT_FOLDER_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/text/fold.h"

namespace tabsketch::internal {

// A character after decomposition, less the parts that are ignored.
class Decomposition {
 public:
  struct Part {
    std::int32_t code_point;
    int combining_class;
  };

  Decomposition(std::int32_t code_point, bool loose);

  const Part* begin() const { return parts_.data(); }
  const Part* end() const { return parts_.data() + count_; }
  bool empty() const { return count_ == 0; }

  // Whether it begins with a mark, so that its folded text depends on what came
  // before.
  bool attaches() const;
  // Whether that depends on more than the kind of token and the marks' classes.
  bool attaches_irregularly() const;

 private:
  std::array<Part, 18> parts_;  // As many as U+FDFA has.
  std::size_t count_ = 0;
};

// Whether each letter of the code point's block is a word.
bool is_unspaced(std::int32_t code_point);

// Each call writes at `out`, and advances it by at most kMaxBytesPerCall.
class Folder {
 public:
  static constexpr std::size_t kMaxBytesPerCall = 256;

  explicit Folder(FoldRules rules) : rules_(rules) {}

  void add(std::int32_t code_point, std::uint8_t*& out);

  // Writes what waits, and returns the FoldState that it leaves. The next add()
  // is like the first, but a letter may still continue a word.
  std::uint8_t finish(std::uint8_t*& out);

  // The rank that FoldState gives a combining class.
  static int rank_of(int combining_class);

 private:
  enum class Token : std::uint8_t { kNone, kWord, kSingle };

  void flush_marks(std::uint8_t*& out);
  void add_ordered(std::int32_t code_point, std::uint8_t*& out);
  void add_folded(std::int32_t code_point, std::uint8_t*& out);
  void begin(Token token, std::uint8_t*& out);
  void append(std::int32_t code_point, std::uint8_t*& out);

  FoldRules rules_;
  Token open_ = Token::kNone;
  std::int32_t last_ = 0;  // The last code point of the open token.
  // Unicode's stream-safe limit on a run of combining marks.
  std::array<Decomposition::Part, 30> marks_{};
  std::size_t mark_count_ = 0;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_TEXT_FOLDER_H_
