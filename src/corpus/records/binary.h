#ifndef TABSKETCH_SRC_CORPUS_RECORDS_BINARY_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_BINARY_H_

#include <optional>
#include <string_view>

namespace tabsketch::corpus {

struct BinaryFormat {
  std::string_view name;    // "Parquet", or "binary" if it has no known mark.
  std::string_view advice;  // What to do instead; empty if it holds no text.
};

inline constexpr std::string_view kStoredFormat = "stored tabsketch";

// By the mark at the start of the bytes. Some marks could begin a text, and
// count only if looks_binary() agrees. With `raw`, only those count that are
// too long to begin a file of keys by chance.
std::optional<BinaryFormat> marked_format(std::string_view start, bool raw);

// Whether the start of a decoded text is full of control characters, and has a
// zero byte, is not UTF-8, or `was_wide`. A stray zero in a log does not make
// it so.
bool looks_binary(std::string_view start, bool was_wide = false);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_BINARY_H_
