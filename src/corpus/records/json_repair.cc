#include "src/corpus/records/json_repair.h"

#include <algorithm>
#include <charconv>
#include <cstdint>

#include "src/corpus/codecs/encoding.h"
#include "src/corpus/records/json_bounds.h"

namespace tabsketch::corpus {
namespace {

constexpr std::size_t kEscapeLength = 6;

// Whether `text` starts with an escape of one of the 1,024 units from `first`.
bool escapes_surrogate(std::string_view text, unsigned first) {
  if (!text.starts_with("\\u") || text.size() < kEscapeLength) return false;
  unsigned unit = 0;
  std::from_chars(text.data() + 2, text.data() + kEscapeLength, unit, 16);
  return unit >> 10 == first >> 10;
}

bool is_json_number(std::string_view token) {
  const auto take = [&](std::string_view any_of) {
    const bool found =
        !token.empty() && any_of.find(token[0]) != std::string_view::npos;
    if (found) token.remove_prefix(1);
    return found;
  };
  const auto take_digits = [&] {
    const std::size_t before = token.size();
    while (take("0123456789")) {
    }
    return token.size() < before;
  };
  take("-");
  if (!take("0") && !take_digits()) return false;
  if (take(".") && !take_digits()) return false;
  if (take("eE")) {
    take("+-");
    if (!take_digits()) return false;
  }
  return token.empty();
}

bool fits_64_bits(std::string_view token) {
  const char* end = token.data() + token.size();
  std::int64_t negative = 0;
  std::uint64_t positive = 0;
  const auto [stop, error] = token.starts_with('-')
                                 ? std::from_chars(token.data(), end, negative)
                                 : std::from_chars(token.data(), end, positive);
  return stop == end && error == std::errc();
}

void append_repaired_string(std::string_view text, std::string& out) {
  while (!text.empty()) {
    std::size_t length = std::min(text.find('\\'), text.size());
    if (escapes_surrogate(text, 0xD800) &&
        escapes_surrogate(text.substr(kEscapeLength), 0xDC00)) {
      length = 2 * kEscapeLength;
    } else if (escapes_surrogate(text, 0xD800) ||
               escapes_surrogate(text, 0xDC00)) {
      out += "\\ufffd";
      text.remove_prefix(kEscapeLength);
      continue;
    } else if (length == 0) {
      length = std::min<std::size_t>(2, text.size());
    }
    out += text.substr(0, length);
    text.remove_prefix(length);
  }
}

// `rest` follows the token. A key must be a string already.
void append_repaired_token(std::string_view token, std::string_view rest,
                           std::string& out) {
  if (token == "NaN" || token == "Infinity" || token == "-Infinity") {
    out += "null";
  } else if (is_json_number(token) && !fits_64_bits(token) &&
             !rest.substr(past_blanks(rest, 0)).starts_with(':')) {
    out.append("\"").append(kNumberMark).append(token).append("\"");
  } else {
    out += token;
  }
}

}  // namespace

std::string repaired_json(std::string_view json) {
  std::string scratch;
  json = as_utf8(json, scratch);
  std::string out;
  while (!json.empty()) {
    const bool is_string = json.front() == '"';
    const std::string_view token = json.substr(
        0, is_string ? json_string_end(json, 0)
                     : std::max<std::size_t>(
                           json.find_first_of("\",:[]{} \t\r\n"), 1));
    json.remove_prefix(token.size());
    if (is_string) {
      append_repaired_string(token, out);
    } else {
      append_repaired_token(token, json, out);
    }
  }
  return out;
}

}  // namespace tabsketch::corpus
