#ifndef TABSKETCH_TOOLS_CLI_INPUT_TABLE_HEADER_H_
#define TABSKETCH_TOOLS_CLI_INPUT_TABLE_HEADER_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "tools/cli/input/layout.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

// Looks among the first `most_rows` rows of a text for one that names the
// columns of --field, and so learns the delimiter too. `complete` says that no
// more text follows. Throws BadRecord if that row names one twice, or lacks the
// column of --id-field.
std::optional<Layout> find_header(std::string_view start, bool complete,
                                  std::size_t most_rows,
                                  const Options& options);

// "no column "x" among {...}", for a text in which find_header() found none.
std::string missing_column(std::string_view start, const Options& options);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_TABLE_HEADER_H_
