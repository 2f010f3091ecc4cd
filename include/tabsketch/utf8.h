// Text as Shingler decodes it: UTF-8, with Windows-1252 for the bytes that are
// not.

#ifndef TABSKETCH_UTF8_H_
#define TABSKETCH_UTF8_H_

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace tabsketch::utf8 {

inline bool is_ascii(char byte) { return (byte & 0x80) == 0; }
inline bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

struct Decoded {
  std::int32_t code_point;
  std::uint32_t length;

  // Whether this was a byte outside any well-formed sequence.
  bool stray() const { return length == 1 && code_point >= 0x80; }
};

// The general case of decode_first(), which is the one to call.
Decoded decode_any(std::string_view text);

// The first character of a text that is not empty. Inline for the sequences of
// two and three bytes that need no range check, which are nearly all.
inline Decoded decode_first(std::string_view text) {
  const auto low_bits = [&](std::size_t i) { return text[i] & 0x3F; };
  const auto lead = static_cast<std::uint8_t>(text[0]);
  if (text.size() >= 3 && is_continuation(text[1])) {
    if (lead >= 0xC2 && lead <= 0xDF) {
      return {(lead & 0x1F) << 6 | low_bits(1), 2};
    }
    if (lead >= 0xE1 && lead <= 0xEF && lead != 0xED &&
        is_continuation(text[2])) {
      return {(lead & 0x0F) << 12 | low_bits(1) << 6 | low_bits(2), 3};
    }
  }
  return decode_any(text);
}

// The number of bytes at the end that begin a sequence and do not complete it.
std::size_t unfinished_suffix(std::string_view text);

// Whether Unicode 15.0 assigns the code point. Keys are defined by that
// version, so any other code point separates words, whatever a later one makes
// of it.
bool is_assigned(std::int32_t code_point);

}  // namespace tabsketch::utf8

#endif  // TABSKETCH_UTF8_H_
