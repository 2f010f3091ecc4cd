#ifndef TABSKETCH_TOOLS_CLI_INPUT_BINARY_H_
#define TABSKETCH_TOOLS_CLI_INPUT_BINARY_H_

#include <optional>
#include <string_view>

namespace tabsketch::cli {

struct BinaryFormat {
  std::string_view name;    // "Parquet", or "binary" if it has no known mark.
  std::string_view advice;  // What to do instead; empty if it holds no text.
};

inline constexpr std::string_view kStoredFormat = "stored tabsketch";

// By the mark at the start of the bytes. Some marks could begin a text, and
// count only if looks_binary() agrees.
std::optional<BinaryFormat> marked_format(std::string_view start);

// Whether the start of a decoded text is full of control characters, and has a
// zero byte or is not UTF-8. A stray zero in a log does not make it so.
bool looks_binary(std::string_view start);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_BINARY_H_
