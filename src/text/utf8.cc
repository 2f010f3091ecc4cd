#include "tabsketch/utf8.h"

#include <utf8proc.h>

#include <array>
#include <bit>

namespace tabsketch::utf8 {
namespace {

// Bytes 0x80 to 0x9F. The others are their own code points.
constexpr std::array<std::uint16_t, 32> kWindows1252 = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
    0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
    0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
    0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

}  // namespace

Decoded decode_any(std::string_view text) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  utf8proc_int32_t code_point = 0;
  const utf8proc_ssize_t length = utf8proc_iterate(
      bytes, static_cast<utf8proc_ssize_t>(text.size()), &code_point);
  if (length > 0) return {code_point, static_cast<std::uint32_t>(length)};
  return {bytes[0] < 0xA0 ? kWindows1252[bytes[0] - 0x80] : bytes[0], 1};
}

std::size_t unfinished_suffix(std::string_view text) {
  for (std::size_t have = 1; have <= 3 && have <= text.size(); ++have) {
    const char byte = text[text.size() - have];
    if (is_continuation(byte)) continue;
    const auto need = static_cast<std::size_t>(
        std::countl_one(static_cast<std::uint8_t>(byte)));
    return have < need && need <= 4 ? have : 0;
  }
  return 0;
}

}  // namespace tabsketch::utf8
