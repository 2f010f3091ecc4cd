#include "src/corpus/records/csv.h"

#include <algorithm>

#include "src/corpus/records/json_bounds.h"

namespace tabsketch::corpus {
namespace {

constexpr std::size_t kNotQuoted = 0;

std::size_t past_spaces(std::string_view text, std::size_t at) {
  return std::min(text.find_first_not_of(' ', at), text.size());
}

// Just past the next quote that is not escaped, or kUnfinished.
std::size_t past_closing_quote(std::string_view text, std::size_t open,
                               Quotes quotes) {
  if (quotes == Quotes::kBackslash) return json_string_end(text, open);
  std::size_t close = text.find('"', open + 1);
  while (close < text.size() - 1 && text[close + 1] == '"') {
    close = text.find('"', close + 2);
  }
  return close == std::string_view::npos ? kUnfinished : close + 1;
}

// For the quote at `open`, which starts a cell: just past the quote that ends
// the cell, or kNotQuoted, or kUnfinished. A search stops at the next cell that
// starts with a lone quote, so all the searches in a text take linear time.
std::size_t quoted_end(std::string_view text, std::size_t open, Dialect dialect,
                       bool complete) {
  const std::size_t end = past_closing_quote(text, open, dialect.quotes);
  if (end == kUnfinished) return complete ? kNotQuoted : kUnfinished;
  const std::size_t next = past_spaces(text, end);
  if (next == text.size()) return complete ? end : kUnfinished;
  return text[next] == dialect.delimiter || is_line_end(text[next])
             ? end
             : kNotQuoted;
}

}  // namespace

std::size_t row_end(std::string_view text, std::size_t at, Dialect dialect,
                    LineEnds& lines, bool complete) {
  if (dialect.quotes == Quotes::kNone) return lines.after(at);
  const std::size_t row = at;
  for (;;) {
    const std::size_t end = lines.after(at);
    const std::size_t quote = text.substr(0, end).find('"', at);
    if (end == kUnfinished || quote == std::string_view::npos) return end;
    std::size_t cell = quote;
    while (cell > row && text[cell - 1] == ' ') --cell;
    at = cell == row || text[cell - 1] == dialect.delimiter
             ? quoted_end(text, quote, dialect, complete)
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

std::string_view Cell::value(Quotes quotes, std::string& scratch) const {
  const bool is_backslash = quotes == Quotes::kBackslash;
  const char escape = is_backslash ? '\\' : '"';
  if (!(quoted || is_backslash) ||
      text.find(escape) == std::string_view::npos) {
    return text;
  }
  scratch.clear();
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t found = std::min(text.find(escape, at), text.size());
    scratch += text.substr(at, found - at);
    if (found == text.size()) break;
    const std::string_view next = text.substr(found + 1, 1);
    const bool escapes = next == "\"" || (quoted && next == "\\");
    scratch += escapes ? next[0] : escape;
    at = found + (escapes ? 2 : 1);
  }
  return scratch;
}

bool Cell::is_unclosed(Quotes quotes) const {
  if (quotes == Quotes::kNone || !is_misquoted()) return false;
  return quotes == Quotes::kBackslash
             ? json_string_end(text, 0) == kUnfinished
             : std::count(text.begin(), text.end(), '"') % 2 != 0;
}

bool Cell::may_hold_rows(char delimiter, std::size_t columns) const {
  if (!quoted || columns < 2 ||
      text.find(delimiter) == std::string_view::npos) {
    return false;
  }
  const auto count = [&](char byte) -> std::size_t {
    return std::count(text.begin(), text.end(), byte);
  };
  return count(delimiter) == std::max(count('\n'), count('\r')) * (columns - 1);
}

bool Cells::take_quoted(Cell& cell) {
  if (dialect_.quotes == Quotes::kNone) return false;
  const std::size_t end = quoted_end(row_, at_, dialect_, true);
  if (end == kNotQuoted) return false;
  cell.text = row_.substr(at_ + 1, end - at_ - 2);
  cell.quoted = true;
  at_ = past_spaces(row_, end) + 1;
  return true;
}

std::size_t count_cells(std::string_view row, Dialect dialect) {
  std::size_t count = 0;
  Cell cell;
  for (Cells cells(row, dialect); cells.next(cell);) ++count;
  return count;
}

bool may_hold_rows(std::string_view row, Dialect dialect, std::size_t columns) {
  Cell cell;
  for (Cells cells(row, dialect); cells.next(cell);) {
    if (cell.may_hold_rows(dialect.delimiter, columns)) return true;
  }
  return false;
}

}  // namespace tabsketch::corpus
