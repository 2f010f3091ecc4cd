#ifndef TABSKETCH_TOOLS_CLI_INPUT_LAYOUT_H_
#define TABSKETCH_TOOLS_CLI_INPUT_LAYOUT_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tools/cli/options.h"

namespace tabsketch::cli {

// How the records of a file lie in its decoded text.
struct Layout {
  InputForm form = InputForm::kJsonl;
  bool is_array = false;  // For kJson; else the records just follow each other.

  // The rest is for tables.
  char delimiter = ',';
  bool had_mark = false;  // A byte-order mark, by which Excel knows Unicode.
  std::string head;       // The header row, and any titles above it.
  std::uint64_t head_lines = 0;
  std::string header_row;  // Without its line end.
  std::vector<std::string> column_names;
  std::vector<std::size_t> text_columns;
  std::optional<std::size_t> id_column;

  bool is_table() const {
    return form == InputForm::kCsv || form == InputForm::kTsv;
  }
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_LAYOUT_H_
