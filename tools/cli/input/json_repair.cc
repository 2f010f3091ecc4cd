#include "tools/cli/input/json_repair.h"

#include <algorithm>
#include <charconv>
#include <cstdint>

#include "tools/cli/input/encoding.h"

namespace tabsketch::cli {
namespace {

constexpr std::size_t kEscapeLength = 6;

// Whether `text` starts with an escape of one of the 1,024 units from `first`.
bool escapes_surrogate(std::string_view text, unsigned first) {
  if (!text.starts_with("\\u") || text.size() < kEscapeLength) return false;
  unsigned unit = 0;
  std::from_chars(text.data() + 2, text.data() + kEscapeLength, unit, 16);
  return unit >> 10 == first >> 10;
}

bool is_huge_integer(std::string_view token) {
  const char* end = token.data() + token.size();
  std::int64_t negative = 0;
  std::uint64_t positive = 0;
  const auto [stop, error] = token.starts_with('-')
                                 ? std::from_chars(token.data(), end, negative)
                                 : std::from_chars(token.data(), end, positive);
  return stop == end && error == std::errc::result_out_of_range;
}

}  // namespace

std::string repaired_json(std::string_view json) {
  std::string scratch;
  json = as_utf8(json, scratch);
  std::string out;
  bool in_string = false;
  while (!json.empty()) {
    std::size_t length = 1;
    std::string replacement;
    if (json.front() == '"') {
      in_string = !in_string;
    } else if (!in_string) {
      length = std::clamp<std::size_t>(json.find_first_of("\",:[]{} \t"), 1,
                                       json.size());
      const std::string_view token = json.substr(0, length);
      // A key must be a string already.
      const std::size_t next = json.find_first_not_of(" \t", length);
      if (is_huge_integer(token) && next < json.size() && json[next] != ':') {
        replacement.append("\"").append(token).append("\"");
      } else if (token == "NaN" || token == "Infinity" ||
                 token == "-Infinity") {
        replacement = "null";
      }
    } else if (escapes_surrogate(json, 0xD800) &&
               escapes_surrogate(json.substr(kEscapeLength), 0xDC00)) {
      length = 2 * kEscapeLength;
    } else if (escapes_surrogate(json, 0xD800) ||
               escapes_surrogate(json, 0xDC00)) {
      length = kEscapeLength;
      replacement = "\\ufffd";
    } else if (json.front() == '\\') {
      length = std::min<std::size_t>(2, json.size());
    }
    out += replacement.empty() ? json.substr(0, length) : replacement;
    json.remove_prefix(length);
  }
  return out;
}

}  // namespace tabsketch::cli
