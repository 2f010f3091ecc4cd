// What the start of a table shows: its delimiter, and where its columns are.
// `complete` says that no more text follows.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_TABLE_HEADER_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_TABLE_HEADER_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "src/corpus/options.h"
#include "src/corpus/records/layout.h"

namespace tabsketch::corpus {

struct TableStart {
  Layout layout;
  std::string assumption;  // To warn of.
};

// Looks among the first `most_rows` rows for one that names the columns of
// --field. Throws BadRecord if that row names one twice or lacks another column
// that the job needs, and UnfitOptions if it has the new field.
std::optional<TableStart> find_header(std::string_view start, bool complete,
                                      std::size_t most_rows,
                                      const RecordOptions& options);

// "no column "x" among {...}", for a text in which find_header() found none.
std::string missing_column(std::string_view start,
                           const RecordOptions& options);

// For --no-header: the delimiter is the one that gives the first rows equally
// many cells, with `is_tsv` a tab if that can be. Throws BadRecord or
// UnfitOptions.
TableStart number_columns(std::string_view start, bool complete, bool is_tsv,
                          const RecordOptions& options);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_TABLE_HEADER_H_
