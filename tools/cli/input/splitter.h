// Cuts the blocks of a text into records. This is the one step that must see a
// file in order, so it only looks for where records end, and parses nothing.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_SPLITTER_H_
#define TABSKETCH_TOOLS_CLI_INPUT_SPLITTER_H_

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include "tools/cli/input/layout.h"
#include "tools/cli/input/lines.h"

namespace tabsketch::cli {

struct Span {
  // As it came: a line or row with its line end, or a JSON value with the
  // blanks before it. JsonRecord's padding follows. Empty if it is too long.
  std::string_view bytes;
  std::uint64_t offset = 0;
  std::uint64_t line = 0;
};

// The records that end in one block.
struct Cut {
  std::string buffer;  // Never short, so the spans survive a move.
  std::vector<Span> spans;
  std::exception_ptr error;  // What ended the file after them.
  bool is_first = false;
  std::uint64_t file_offset = 0;  // How far reading has come.
};

// Takes linear time, and holds the bytes of one unfinished record.
class Splitter {
 public:
  enum class Then { kMore, kEnd, kError };

  // The text follows the layout's head, and starts at `offset`. The layout must
  // outlive this.
  Splitter(const Layout& layout, std::string name, std::uint64_t max_record,
           std::uint64_t offset);

  // Where to put a block of up to `bytes`.
  static char* room_in(Cut& cut, std::size_t bytes);

  // Takes the `bytes` that were put there, and sets the spans. Leaves out blank
  // JSON lines, blank rows and repeats of the header. Throws FileError if there
  // is no telling where the next record starts.
  void split(Cut& cut, std::size_t bytes, Then then);

 private:
  // These return how much of the text they used.
  std::size_t split_lines(std::string_view text, bool complete, Cut& cut);
  std::size_t split_rows(std::string_view text, bool complete, Cut& cut);
  std::size_t split_values(std::string_view text, bool complete, Cut& cut);

  void add_span(std::string_view text, std::size_t begin, std::size_t end,
                Cut& cut) const;
  bool is_too_long(std::size_t unfinished_bytes) const;
  std::string place() const;

  const Layout& layout_;
  std::string name_;
  std::uint64_t max_record_;
  std::uint64_t offset_;  // Of the unfinished record.
  std::uint64_t line_;
  std::string unfinished_;
  std::size_t retry_at_ = 0;  // Its length when it is worth searching again.
  bool skipping_line_ = false;
  bool in_array_ = false;
  bool needs_comma_ = false;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_SPLITTER_H_
