// Which code points Unicode 15.0 assigns. Later versions keep the
// decomposition, combining class and case folding of these, so a later utf8proc
// gives the same keys as long as it is asked about no others.

#include <algorithm>
#include <array>
#include <cstdint>

#include "tabsketch/utf8.h"

namespace tabsketch::utf8 {
namespace {

struct AssignedRange {
  std::int32_t first;
  std::int32_t last;
};

constexpr AssignedRange kAssignedRanges[] = {
#include "src/text/unicode_15.inc"
};

// A bit for each code point of the first two planes, which hold nearly all
// text.
constexpr std::int32_t kMappedCodePoints = 0x20000;
constexpr auto kAssignedBits = [] {
  std::array<std::uint64_t, kMappedCodePoints / 64> bits{};
  for (const auto& [first, last] : kAssignedRanges) {
    for (std::int32_t at = first; at <= last && at < kMappedCodePoints;) {
      const int count = std::min(last + 1 - at, 64 - at % 64);
      bits[at / 64] |= ~std::uint64_t{0} >> (64 - count) << at % 64;
      at += count;
    }
  }
  return bits;
}();

}  // namespace

bool is_assigned(std::int32_t code_point) {
  const auto at = static_cast<std::uint32_t>(code_point);
  if (at < kMappedCodePoints)
    return (kAssignedBits[at / 64] >> at % 64 & 1) != 0;
  const auto* range = std::ranges::lower_bound(kAssignedRanges, code_point, {},
                                               &AssignedRange::last);
  return range != std::end(kAssignedRanges) && range->first <= code_point;
}

}  // namespace tabsketch::utf8
