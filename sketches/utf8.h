// UTF-8, with Windows-1252 for the bytes that are not.

#ifndef TABSKETCH_SKETCHES_UTF8_H_
#define TABSKETCH_SKETCHES_UTF8_H_

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace tabsketch::internal {

inline bool is_ascii(char byte) { return (byte & 0x80) == 0; }
inline bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

struct Decoded {
  std::int32_t code_point;
  std::uint32_t length;

  // Whether this was a byte outside any well-formed sequence.
  bool stray() const { return length == 1 && code_point >= 0x80; }
};

// The first character of a text that is not empty.
Decoded decode_first(std::string_view text);

// The number of bytes at the end that begin a sequence and do not complete it.
std::size_t unfinished_suffix(std::string_view text);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SKETCHES_UTF8_H_
