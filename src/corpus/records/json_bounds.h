// Where JSON values begin and end, found without parsing them.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_JSON_BOUNDS_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_JSON_BOUNDS_H_

#include <cstddef>
#include <string_view>

#include "src/corpus/records/lines.h"

namespace tabsketch::corpus {

// The first byte from `at` on that is not blank, or text.size().
inline std::size_t past_blanks(std::string_view text, std::size_t at) {
  while (at < text.size() && is_blank(text[at])) ++at;
  return at;
}

// Just past the string whose opening quote is at `at`, or kUnfinished.
inline std::size_t json_string_end(std::string_view text, std::size_t at) {
  for (;;) {
    at = text.find('"', at + 1);
    if (at == std::string_view::npos) return kUnfinished;
    std::size_t backslashes = 0;
    while (text[at - 1 - backslashes] == '\\') ++backslashes;
    if (backslashes % 2 == 0) return at + 1;
  }
}

// Just past the value that starts at `at`, or kUnfinished. Whatever is there,
// it takes at least one byte.
inline std::size_t json_value_end(std::string_view text, std::size_t at) {
  if (text[at] == '"') return json_string_end(text, at);
  if (text[at] != '{' && text[at] != '[') {
    return text.find_first_of(",]} \t\r\n", at + 1);
  }
  for (std::size_t depth = 0; at < text.size();) {
    const char byte = text[at];
    at = byte == '"' ? json_string_end(text, at) : at + 1;
    if (byte == '{' || byte == '[') ++depth;
    if ((byte == '}' || byte == ']') && --depth == 0) return at;
  }
  return kUnfinished;
}

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_JSON_BOUNDS_H_
