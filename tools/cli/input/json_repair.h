#ifndef TABSKETCH_TOOLS_CLI_INPUT_JSON_REPAIR_H_
#define TABSKETCH_TOOLS_CLI_INPUT_JSON_REPAIR_H_

#include <string>
#include <string_view>

namespace tabsketch::cli {

// Rewrites what real corpora hold and simdjson refuses. An escape of half a
// surrogate pair becomes U+FFFD, an integer beyond 64 bits becomes a string,
// and Python's NaN and Infinity become null. Bytes that are not UTF-8 are read
// as Windows-1252. What was malformed in another way stays so.
std::string repaired_json(std::string_view json);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_JSON_REPAIR_H_
