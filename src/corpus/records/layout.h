#ifndef TABSKETCH_SRC_CORPUS_RECORDS_LAYOUT_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_LAYOUT_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "src/corpus/options.h"
#include "src/corpus/records/csv.h"

namespace tabsketch::corpus {

// How the records of a file lie in its decoded text. The dialect is a table's.
struct Layout : Dialect {
  InputForm form = InputForm::kJsonl;
  bool is_array = false;  // For kJson; else the records just follow each other.
  // What an Encoder must write the records in. Empty without --encoding.
  std::string encoding;
  bool had_mark = false;  // A byte-order mark, by which Excel knows Unicode.
  // What comes before the records: a header row and any titles above it, or
  // with --records the JSON up to and including the array's bracket.
  std::string head;
  std::uint64_t head_lines = 0;

  // The rest is for tables.
  std::string header_row;  // Without its line end. Empty with --no-header.
  std::vector<std::string> column_names;
  std::vector<std::size_t> text_columns;
  std::optional<std::size_t> id_column;
  std::optional<std::size_t> score_column;
  bool may_escape_by_backslash = false;  // Though --quotes does not say so.

  friend bool operator==(const Layout&, const Layout&) = default;

  bool is_wrapped() const { return is_array && !head.empty(); }
  bool is_table() const {
    return form == InputForm::kCsv || form == InputForm::kTsv;
  }
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_LAYOUT_H_
