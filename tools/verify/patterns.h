// Keys with the structure that trips up hash functions and kernels.

#ifndef TABSKETCH_TOOLS_VERIFY_PATTERNS_H_
#define TABSKETCH_TOOLS_VERIFY_PATTERNS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "tools/verify/subject.h"

namespace tabsketch::verify {

enum class Pattern : std::uint8_t {
  kRandom,
  kRepeats,   // Each of a few keys, many times.
  kInterval,  // Across a carry into the high half.
  kCube,      // Every byte is small.
  kExtremes,  // 0, 1, all ones, and the words around the top bit and half.
  kSameTop,   // Only the lowest byte varies.
  kSmall,     // The high half is 0.
  kOneLarge,  // The same, but for one bit of one key.
};
inline constexpr std::array<std::string_view, 8> kPatternNames = {
    "random",  "repeated", "interval", "cube",
    "extreme", "same-top", "small",    "one-large"};

// Keys below 2^(8 × bytes), for 4 or 8 bytes. For 1 byte they have 4, from
// which the fixture makes its input.
Words make_keys(Pattern pattern, std::size_t count, std::size_t bytes,
                std::uint64_t seed);

// Writes the values as integers of 1, 4 or 8 bytes.
void narrow_into(const Words& values, std::size_t bytes, void* out);

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_PATTERNS_H_
