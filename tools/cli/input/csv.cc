#include "tools/cli/input/csv.h"

#include <algorithm>

namespace tabsketch::cli {
namespace {

constexpr std::size_t kNotQuoted = 0;

std::size_t past_spaces(std::string_view text, std::size_t at) {
  return std::min(text.find_first_not_of(' ', at), text.size());
}

// For the quote at `open`, which starts a cell: just past the quote that ends
// the cell, or kNotQuoted, or kUnfinished. A search stops at the next cell that
// starts with a lone quote, so all the searches in a text take linear time.
std::size_t quoted_end(std::string_view text, std::size_t open, char delimiter,
                       bool complete) {
  std::size_t close = text.find('"', open + 1);
  while (close < text.size() - 1 && text[close + 1] == '"') {
    close = text.find('"', close + 2);
  }
  if (close == std::string_view::npos) {
    return complete ? kNotQuoted : kUnfinished;
  }
  const std::size_t next = past_spaces(text, close + 1);
  if (next == text.size()) return complete ? close + 1 : kUnfinished;
  return text[next] == delimiter || is_line_end(text[next]) ? close + 1
                                                            : kNotQuoted;
}

}  // namespace

std::size_t row_end(std::string_view text, std::size_t at, char delimiter,
                    LineEnds& lines, bool complete) {
  const std::size_t row = at;
  for (;;) {
    const std::size_t end = lines.after(at);
    const std::size_t quote = text.substr(0, end).find('"', at);
    if (end == kUnfinished || quote == std::string_view::npos) return end;
    std::size_t cell = quote;
    while (cell > row && text[cell - 1] == ' ') --cell;
    at = cell == row || text[cell - 1] == delimiter
             ? quoted_end(text, quote, delimiter, complete)
             : kNotQuoted;
    if (at == kUnfinished) return at;
    if (at == kNotQuoted) at = quote + 1;
  }
}

bool is_blank_row(std::string_view row, char delimiter) {
  return std::all_of(row.begin(), row.end(), [&](char byte) {
    return byte == delimiter || is_blank(byte);
  });
}

std::string_view Cell::value(std::string& scratch) const {
  if (!quoted || text.find('"') == std::string_view::npos) return text;
  scratch.clear();
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t quote = std::min(text.find('"', at), text.size());
    scratch += text.substr(at, quote + 1 - at);
    at = quote + 2;
  }
  return scratch;
}

bool Cell::is_unclosed() const {
  return !quoted && text.starts_with('"') &&
         std::count(text.begin(), text.end(), '"') % 2 != 0;
}

void split_row(std::string_view row, char delimiter, std::vector<Cell>& cells) {
  cells.clear();
  for (std::size_t at = 0; at <= row.size(); ++at) {
    at = past_spaces(row, at);
    const std::size_t close = at < row.size() && row[at] == '"'
                                  ? quoted_end(row, at, delimiter, true)
                                  : kNotQuoted;
    const std::size_t end =
        std::min(row.find(delimiter, std::max(at, close)), row.size());
    if (close == kNotQuoted) {
      cells.push_back({trimmed(row.substr(at, end - at))});
    } else {
      cells.push_back({row.substr(at + 1, close - at - 2), true});
    }
    at = end;
  }
}

}  // namespace tabsketch::cli
