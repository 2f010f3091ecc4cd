#include "src/corpus/format.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>

#include "src/corpus/codecs/encoding.h"
#include "tabsketch/utf8.h"

namespace tabsketch::corpus {
namespace {

std::string escaped(std::string_view text, bool in_quotes) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string out;
  while (!text.empty()) {
    const utf8::Decoded first = utf8::decode_first(text);
    // To a terminal, a stray byte is the control of the same number.
    const int code =
        first.stray() ? static_cast<unsigned char>(text[0]) : first.code_point;
    if (code == '\t' || code == '\n') {
      out += code == '\t' ? "\\t" : "\\n";
    } else if (code < ' ' || (code >= 0x7F && code < 0xA0)) {
      out += first.stray() ? "\\x" : "\\u00";
      out += {kHex[code / 16], kHex[code % 16]};
    } else {
      if (code == '\\' || (in_quotes && code == '"')) out += '\\';
      out += text.substr(0, first.length);
    }
    text.remove_prefix(first.length);
  }
  return out;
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
  return '"' + escaped(as_utf8(text, repaired), true) + '"';
}

std::string printable(std::string_view text) { return escaped(text, false); }

std::string summary_of(const LshPlan& plan) {
  return counted(plan.bands(), "band") + " of " + counted(plan.rows(), "slot") +
         ", predicted candidate recall " + fixed(plan.recall(), 3) + " at " +
         json_number(plan.threshold());
}

std::string option_for(HashFamily hash) {
  return std::string(
      hash_family_names()[static_cast<std::size_t>(hash)].short_name);
}

std::string display_name(const std::string& path) {
  return path == "-" ? "stdin" : printable(path);
}

bool equal_but_for_case(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c + 32 : c; };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [&](char x, char y) { return lower(x) == lower(y); });
}

bool has_extension(std::string_view path, std::string_view extension) {
  return path.size() >= extension.size() &&
         equal_but_for_case(path.substr(path.size() - extension.size()),
                            extension);
}

}  // namespace tabsketch::corpus
