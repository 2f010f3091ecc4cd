// Rows of CSV and TSV. A cell is quoted if it starts with a quote, doubles
// those within, and ends with one. Any other quote is an ordinary character, as
// it is in TSV that no spreadsheet wrote.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_CSV_H_
#define TABSKETCH_TOOLS_CLI_INPUT_CSV_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "tools/cli/input/lines.h"

namespace tabsketch::cli {

// The delimiter of a table with one column.
inline constexpr char kNoDelimiter = '\n';

// Just past the row that starts at `at`, or kUnfinished. `lines` is of the same
// text, and `complete` says that no more follows.
std::size_t row_end(std::string_view text, std::size_t at, char delimiter,
                    LineEnds& lines, bool complete);

// Whether it holds nothing but delimiters and blanks.
bool is_blank_row(std::string_view row, char delimiter);

struct Cell {
  std::string_view text;  // Without the quotes or spaces around it.
  bool quoted = false;

  // `text` itself, or `scratch` if doubled quotes have to be undone.
  std::string_view value(std::string& scratch) const;
  // Whether it starts with a quote that nothing closes.
  bool is_unclosed() const;
};

// Replaces `cells` with those of a row without its line end.
void split_row(std::string_view row, char delimiter, std::vector<Cell>& cells);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_CSV_H_
