// Cuts the blocks of a text into records. This is the one step that must see a
// file in order, so it only looks for where records end, and parses nothing.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_SPLITTER_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_SPLITTER_H_

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include "src/corpus/records/layout.h"
#include "src/corpus/records/lines.h"

namespace tabsketch::corpus {

struct Span {
  // As it came: a line or row with its line end, or a JSON value with the
  // blanks before it. JsonRecord's padding follows. Empty if it is too long.
  std::string_view bytes;
  std::uint64_t offset = 0;
  std::uint64_t line = 0;
};

// The records that end in one block, or as many of them as a cut may hold.
struct Cut {
  // The spans lie in one of these. Neither is then short, so they survive a
  // move.
  std::string buffer;
  std::string joined;  // For a record that began long before the block.
  std::vector<Span> spans;
  // In the last cut, with --records: from after the last record to the end.
  std::string tail;
  std::exception_ptr error;  // What ended the file after them.
  bool is_first = false;
  bool is_last = false;
  std::uint64_t file_offset = 0;  // How far reading has come.
};

// Takes linear time. It holds the bytes of one unfinished record, and a
// backlog: those for whose records the last cut had no room.
class Splitter {
 public:
  enum class Then { kMore, kEnd, kError };

  struct Limits {
    std::uint64_t record = 0;  // In bytes. A longer one gives an empty span.
    // A row or a JSON value that has not ended by then is taken for damage.
    std::uint64_t search = 0;
    std::size_t spans = 0;  // Of a cut.
  };

  // The text follows the layout's head, and starts at `offset`. The layout must
  // outlive this.
  Splitter(const Layout& layout, std::string name, Limits limits,
           std::uint64_t offset);

  // Where to put a block of up to `bytes`.
  static char* room_in(Cut& cut, std::size_t bytes);

  // Takes the `bytes` that were put there, and sets the spans. Leaves out blank
  // JSON lines, blank rows and repeats of the header. Throws FileError if there
  // is no telling where the next record starts.
  void split(Cut& cut, std::size_t bytes, Then then);

  // While there is one, split() needs no new bytes, and `then` may be repeated.
  bool has_backlog() const { return backlog_at_ < backlog_.size(); }

 private:
  std::size_t take_backlog(Cut& cut, std::size_t bytes);
  void put_back(std::string_view text);
  bool is_full(const Cut& cut) const {
    return cut.spans.size() >= limits_.spans;
  }
  bool is_worth_searching(std::string_view block) const;

  // These return how much of the text they used.
  std::size_t split_lines(std::string_view text, bool complete, Cut& cut);
  std::size_t split_rows(std::string_view text, bool complete, Cut& cut);
  std::size_t split_values(std::string_view text, bool complete, Cut& cut);
  std::size_t take_tail(std::string_view text, bool complete, Cut& cut);

  void add_span(std::string_view text, std::size_t begin, std::size_t end,
                Cut& cut) const;
  bool is_too_long(std::size_t unfinished_bytes) const;
  std::string place() const;

  const Layout& layout_;
  std::string name_;
  Limits limits_;
  std::uint64_t offset_;  // Of the unfinished record.
  std::uint64_t line_;
  std::string unfinished_;
  std::size_t retry_at_ = 0;  // Its length when it is worth searching again.
  std::string backlog_;
  std::size_t backlog_at_ = 0;
  std::string tail_;
  bool skipping_line_ = false;
  bool in_array_;
  bool needs_comma_ = false;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_SPLITTER_H_
