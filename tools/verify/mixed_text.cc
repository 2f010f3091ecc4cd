#include "tools/verify/mixed_text.h"

#include <utf8proc.h>

#include <array>
#include <iterator>
#include <random>
#include <string_view>

namespace tabsketch::verify {
namespace {

// A word draws each character from one of its script's three ranges.
struct CodeRange {
  std::int32_t first;
  std::int32_t last;
};
constexpr CodeRange kScripts[][3] = {
    {{'a', 'z'}, {'A', 'Z'}, {'0', '9'}},
    {{'a', 'z'}, {'a', 'z'}, {'a', 'z'}},
    {{'a', 'z'}, {'h', 'j'}, {0x00C0, 0x017F}},                  // Accented
    {{'a', 'z'}, {0x1EA0, 0x1EF9}, {0x0300, 0x0323}},            // Vietnamese
    {{0x0430, 0x044F}, {0x0430, 0x043F}, {0x0400, 0x045F}},      // Cyrillic
    {{0x03B1, 0x03C9}, {0x0386, 0x03CE}, {0x1F00, 0x1FFF}},      // Greek
    {{0x05D0, 0x05EA}, {0x05D0, 0x05EA}, {0x05B0, 0x05C3}},      // Hebrew
    {{0x0627, 0x064A}, {0x0621, 0x0655}, {0xFE70, 0xFEFC}},      // Arabic
    {{0x0915, 0x0939}, {0x093C, 0x094D}, {0x0900, 0x097F}},      // Devanagari
    {{0x0E01, 0x0E2E}, {0x0E30, 0x0E3A}, {0x0E40, 0x0E4E}},      // Thai
    {{0x0F40, 0x0F69}, {0x0F71, 0x0F84}, {0x0F90, 0x0FBC}},      // Tibetan
    {{0xAC00, 0xACFF}, {0xD700, 0xD7A3}, {0x1100, 0x11FF}},      // Hangul
    {{0x3041, 0x30FF}, {0x4E00, 0x4EFF}, {0xFF01, 0xFF9F}},      // Japanese
    {{0x9F00, 0x9FFF}, {0x3000, 0x3011}, {0x20B80, 0x20BBF}},    // Han
    {{0x2010, 0x2026}, {0x1F600, 0x1F64F}, {0x10400, 0x1044F}},  // Others
};

constexpr std::string_view kAwkward[] = {
    // Marks, and letters that fold in special ways.
    "\u0301", "\u0323", "\u0345", "\u0307", "\u0E48", "\u3099", "\u093E",
    "\u0344", "\u0130", "\u0131", "\u00DF", "\u1FB7", "\u2260", "\u0E33",
    // Ignored, unassigned or very long.
    "\uFEFF", "\u00AD", "\u200B", "\u200D", "\u0640", "\u0378", "\U000E0067",
    "\U0010FFFF", "\uFDFA", "\u3316", "\u00BC",
    // Ill-formed.
    "\xE9", "\x9C", "\xC3", "\xE2\x82", "\xF0\x9F\x98", "\xED\xA0\x80",
    "\xC0\xAF", "\xE0\x80\x80", "\xF4\x90\x80\x80", "\xFF"};

}  // namespace

std::string mixed_text(std::uint64_t seed, std::size_t size,
                       std::size_t rarity) {
  std::mt19937_64 random(seed);
  const auto below = [&](std::size_t count) { return random() % count; };
  std::string text;
  for (std::size_t script = below(std::size(kScripts)); text.size() < size;) {
    if (below(8) == 0) script = below(std::size(kScripts));
    for (auto left = below(below(100) == 0 ? 300 : 12); left > 0; --left) {
      const auto [first, last] = kScripts[script][below(3)];
      const auto code =
          static_cast<std::int32_t>(first + below(last - first + 1));
      std::array<utf8proc_uint8_t, 4> bytes = {};
      text.append(bytes.begin(),
                  bytes.begin() + utf8proc_encode_char(code, bytes.data()));
    }
    while (below(rarity) == 0 && text.size() < size) {
      const std::string_view piece = kAwkward[below(std::size(kAwkward))];
      for (int left = below(20) == 0 ? 70 : 1; left > 0; --left) text += piece;
    }
    if (const auto end = below(8); end != 0) {
      text += static_cast<char>(end < 3 ? below(128) : ' ');
    }
  }
  text.resize(size);
  return text;
}

}  // namespace tabsketch::verify
