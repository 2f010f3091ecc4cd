// Rows of CSV and TSV. A cell is quoted if it starts with a quote, escapes
// those within, and ends with one. Any other quote is an ordinary character, as
// it is in TSV that no spreadsheet wrote.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_CSV_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_CSV_H_

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "src/corpus/records/lines.h"
#include "tabsketch/corpus/job.h"

namespace tabsketch::corpus {

// The delimiter of a table with one column.
inline constexpr char kNoDelimiter = '\n';

struct Dialect {
  char delimiter = ',';
  Quotes quotes = Quotes::kDouble;

  friend bool operator==(const Dialect&, const Dialect&) = default;
};

// Just past the row that starts at `at`, or kUnfinished. `lines` is of the same
// text, and `complete` says that no more follows.
std::size_t row_end(std::string_view text, std::size_t at, Dialect dialect,
                    LineEnds& lines, bool complete);

// Whether it holds nothing but delimiters and blanks.
bool is_blank_row(std::string_view row, char delimiter);

struct Cell {
  std::string_view text;  // Without the quotes or spaces around it.
  bool quoted = false;

  // `text` itself, or `scratch` if escapes have to be undone.
  std::string_view value(Quotes quotes, std::string& scratch) const;
  // Whether it starts with a quote that does not enclose it.
  bool is_misquoted() const { return !quoted && text.starts_with('"'); }
  // Whether nothing else pairs with that quote either.
  bool is_unclosed(Quotes quotes) const;
  // In a table that quotes nothing, a quote that starts one row's cell and a
  // quote that ends a later row's would make one cell of all between.
  bool may_hold_rows(char delimiter, std::size_t columns) const;
};

// The cells of a row without its line end, one after another.
class Cells {
 public:
  Cells(std::string_view row, Dialect dialect) : row_(row), dialect_(dialect) {}

  // Returns false after the last. It is inline, since many cells are short.
  bool next(Cell& cell) {
    if (at_ > row_.size()) return false;
    while (at_ < row_.size() && row_[at_] == ' ') ++at_;
    if (at_ < row_.size() && row_[at_] == '"' && take_quoted(cell)) return true;
    const std::size_t end =
        std::min(row_.find(dialect_.delimiter, at_), row_.size());
    cell.text = trimmed(row_.substr(at_, end - at_));
    cell.quoted = false;
    at_ = end + 1;
    return true;
  }

 private:
  bool take_quoted(Cell& cell);

  std::string_view row_;
  Dialect dialect_;
  std::size_t at_ = 0;
};

std::size_t count_cells(std::string_view row, Dialect dialect);

// Whether one of its cells may_hold_rows().
bool may_hold_rows(std::string_view row, Dialect dialect, std::size_t columns);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_CSV_H_
