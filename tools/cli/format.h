// Numbers and strings as the output spells them.

#ifndef TABSKETCH_TOOLS_CLI_FORMAT_H_
#define TABSKETCH_TOOLS_CLI_FORMAT_H_

#include <cstdint>
#include <string>
#include <string_view>

namespace tabsketch::cli {

std::string fixed(double value, int decimals);

// "1 document", "2 documents".
std::string counted(std::uint64_t count, std::string_view noun);

// The shortest digits that read back as `value`.
std::string json_number(double value);

// Quoted and escaped. Bytes that are not UTF-8 are read as Windows-1252.
std::string json_string(std::string_view text);

// With control characters escaped, so that it fits in a tab-separated line.
std::string printable(std::string_view text);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_FORMAT_H_
