// Lines, which end in LF, CRLF or CR.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_LINES_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_LINES_H_

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace tabsketch::corpus {

// What a search for the end of a record gives when it needs more text.
inline constexpr std::size_t kUnfinished = std::string_view::npos;

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

inline bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

inline bool is_blank(char byte) {
  return static_cast<unsigned char>(byte) <= ' ';
}

// A line without its line end, and without the byte-order mark that joining
// files leaves at its start.
inline std::string_view content_of(std::string_view line) {
  // Testing one byte first spares nearly every line a call of memcmp.
  if (line.starts_with(kByteOrderMark[0]) && line.starts_with(kByteOrderMark)) {
    line.remove_prefix(kByteOrderMark.size());
  }
  while (!line.empty() && is_line_end(line.back())) line.remove_suffix(1);
  return line;
}

// Without spaces and control characters at either end.
inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// Finds the line ends of a text, in time linear in its length.
class LineEnds {
 public:
  // `complete` says that no more text follows.
  LineEnds(std::string_view text, bool complete)
      : text_(text),
        complete_(complete),
        lf_(text.find('\n')),
        cr_(text.find('\r')) {}

  // Just past the end of the line that `at` lies in, or kUnfinished. `at` must
  // not decrease from call to call.
  std::size_t after(std::size_t at) {
    if (lf_ < at) lf_ = text_.find('\n', at);
    if (cr_ < at) cr_ = text_.find('\r', at);
    if (lf_ < cr_ || (cr_ < lf_ && cr_ + 1 == lf_)) return lf_ + 1;
    if (cr_ < lf_ && cr_ + 1 < text_.size()) return cr_ + 1;
    return complete_ ? text_.size() : kUnfinished;
  }

 private:
  std::string_view text_;
  bool complete_;
  std::size_t lf_;  // The next of each.
  std::size_t cr_;
};

inline std::size_t count_line_ends(std::string_view text) {
  std::size_t count = 0;
  LineEnds ends(text, true);
  for (std::size_t at = 0; at < text.size();) {
    at = ends.after(at);
    count += is_line_end(text[at - 1]);
  }
  return count;
}

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_LINES_H_
