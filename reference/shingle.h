// Text to keys, as docs/specification-text.md defines it: one pass over the
// whole text per step, and each shingle's polynomial evaluated afresh.

#ifndef TABSKETCH_REFERENCE_SHINGLE_H_
#define TABSKETCH_REFERENCE_SHINGLE_H_

#include <utf8proc.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reference/aes_cmac.h"
#include "reference/random_stream.h"

namespace tabsketch::reference {

using CodePoints = std::vector<std::int32_t>;

inline CodePoints decode_text(std::string_view text) {
  constexpr std::u32string_view kFrom0x80 =
      U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  CodePoints decoded;
  while (!text.empty()) {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
    std::int32_t c = 0;
    auto length = utf8proc_iterate(bytes, std::ssize(text), &c);
    if (length < 0) {
      length = 1;
      c = bytes[0];
      if (c < 0xA0) c = static_cast<std::int32_t>(kFrom0x80[c - 0x80]);
    }
    decoded.push_back(c);
    text.remove_prefix(length);
  }
  return decoded;
}

inline CodePoints map_each(const CodePoints& text, int options) {
  CodePoints mapped;
  for (const std::int32_t c : text) {
    std::array<std::int32_t, 32> parts{};
    const auto count = utf8proc_decompose_char(
        c, parts.data(), parts.size(), static_cast<utf8proc_option_t>(options),
        nullptr);
    mapped.insert(mapped.end(), parts.begin(), parts.begin() + count);
  }
  return mapped;
}

inline bool is_in_unicode_15(std::int32_t c) {
  static constexpr std::int32_t kRanges[][2] = {
#include "src/text/unicode_15.inc"
  };
  for (const auto& [first, last] : kRanges) {
    if (c <= last) return c >= first;
  }
  return false;
}

inline bool dropped_from_loose_text(std::int32_t c) {
  const auto in = [c](int first, int last) { return first <= c && c <= last; };
  if (c == 0x640) return true;
  if (utf8proc_category(c) != UTF8PROC_CATEGORY_MN) return false;
  return (in(0x300, 0x36F) && c != 0x338 && c != 0x345) || in(0x483, 0x487) ||
         in(0x591, 0x5C7) || in(0x610, 0x61A) || in(0x64B, 0x65F) ||
         c == 0x670 || in(0x6D6, 0x6ED) || in(0x8D3, 0x8FF) ||
         in(0x1AB0, 0x1AFF) || in(0x1DC0, 0x1DFF) || in(0xFE20, 0xFE2F);
}

inline CodePoints normalize(CodePoints text, bool loose = false) {
  for (std::int32_t& c : text) {
    if (!is_in_unicode_15(c)) c = ' ';
  }
  text = map_each(text, UTF8PROC_DECOMPOSE | (loose ? UTF8PROC_COMPAT : 0));
  if (loose) std::erase_if(text, dropped_from_loose_text);
  std::erase_if(text, [](std::int32_t c) {
    return utf8proc_get_property(c)->ignorable != 0 && c != 0x200B;
  });
  const auto order = [](std::int32_t c) {
    return utf8proc_get_property(c)->combining_class;
  };
  for (auto begin = text.begin(); begin != text.end();) {
    auto end = begin;
    while (end != text.end() && end - begin < 30 && order(*end) != 0) ++end;
    std::stable_sort(begin, end,
                     [&](auto x, auto y) { return order(x) < order(y); });
    begin = std::max(end, begin + 1);
  }
  CodePoints folded;
  for (const auto c : map_each(text, UTF8PROC_CASEFOLD | UTF8PROC_DECOMPOSE)) {
    if (c == 0x307 && !folded.empty() && folded.back() == 'i') continue;
    folded.push_back(c == 0x131 ? 'i' : c);
  }
  return folded;
}

inline bool written_without_spaces(std::int32_t c) {
  const auto in = [c](int first, int last) { return first <= c && c <= last; };
  return in(0xE00, 0xEFF) || in(0x1000, 0x109F) || in(0x1780, 0x17FF) ||
         in(0x3000, 0x312F) || in(0x31A0, 0x31FF) || in(0x3400, 0x9FFF) ||
         in(0xF900, 0xFAFF) || in(0xFF66, 0xFF9F) || in(0x1AFF0, 0x1B16F) ||
         in(0x20000, 0x3FFFF);
}

inline std::vector<std::string> tokens_of(std::string_view text,
                                          bool by_character,
                                          bool symbols = false,
                                          bool loose = false) {
  std::vector<std::string> tokens;
  bool in_run = false;
  bool previous_alone = false;
  for (const std::int32_t c : normalize(decode_text(text), loose)) {
    const char category = utf8proc_category_string(c)[0];
    const bool symbol = symbols && (category == 'P' || category == 'S');
    if (category == 'L' || category == 'N' || symbol) {
      const bool alone = by_character || symbol || written_without_spaces(c);
      if (by_character && !in_run && !tokens.empty()) tokens.emplace_back(" ");
      if (!in_run || alone || previous_alone) tokens.emplace_back();
      in_run = true;
      previous_alone = alone;
    } else if (category != 'M') {
      in_run = false;
    }
    if (in_run) {
      std::array<std::uint8_t, 4> bytes{};
      const auto length = utf8proc_encode_char(c, bytes.data());
      tokens.back().append(bytes.begin(), bytes.begin() + length);
    }
  }
  return tokens;
}

inline std::uint64_t token_hash(const std::string& token, std::uint64_t seed) {
  for (std::size_t at = 0; at < token.size(); at += 128) {
    std::string piece = token.substr(at, 128);
    if (piece.size() < 16) piece.resize(16, '\0');
    seed = XXH3_64bits_withSeed(piece.data(), piece.size(), seed);
  }
  return seed;
}

inline std::vector<std::uint64_t> shingle_keys(
    std::string_view text, std::size_t width, bool by_character,
    std::uint64_t seed, bool symbols = false, bool loose = false,
    bool aes_cmac = false) {
  const std::uint64_t base = 8 * Stream{seed, 15}.word(0) + 3;
  std::vector<std::uint64_t> hashes;
  std::optional<AesCmac64> cmac;
  if (aes_cmac) cmac.emplace(seed);
  for (const auto& token : tokens_of(text, by_character, symbols, loose)) {
    hashes.push_back(cmac ? (*cmac)(token) : token_hash(token, seed));
  }
  width = std::min(width, hashes.size());
  std::vector<std::uint64_t> keys;
  for (std::size_t i = 0; width > 0 && i + width <= hashes.size(); ++i) {
    std::uint64_t key = 0;
    for (std::size_t j = 0; j < width; ++j) key = key * base + hashes[i + j];
    keys.push_back(key);
  }
  return keys;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_SHINGLE_H_
