#include "tools/cli/format.h"

#include <array>
#include <charconv>
#include <cstdio>

#include "tools/cli/input/encoding.h"

namespace tabsketch::cli {
namespace {

void append_escaped(char byte, std::string& out) {
  constexpr std::string_view kHex = "0123456789abcdef";
  const auto code = static_cast<unsigned char>(byte);
  if (code >= ' ') {
    out += byte;
  } else if (byte == '\t') {
    out += "\\t";
  } else if (byte == '\n') {
    out += "\\n";
  } else {
    out += {'\\', 'u', '0', '0', kHex[code / 16], kHex[code % 16]};
  }
}

}  // namespace

std::string fixed(double value, int decimals) {
  std::array<char, 64> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*f", decimals, value);
  return digits.data();
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) +
         (count == 1 ? "" : "s");
}

std::string json_number(double value) {
  std::array<char, 32> digits{};
  return {
      digits.data(),
      std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

std::string json_string(std::string_view text) {
  std::string repaired;
  std::string out = "\"";
  for (const char byte : as_utf8(text, repaired)) {
    if (byte == '"' || byte == '\\') out += '\\';
    append_escaped(byte, out);
  }
  return out + '"';
}

std::string printable(std::string_view text) {
  std::string out;
  for (const char byte : text) append_escaped(byte, out);
  return out;
}

}  // namespace tabsketch::cli
