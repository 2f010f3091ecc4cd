// A loop over the few items that pass a test which no predictor could learn.

#ifndef TABSKETCH_KERNELS_SIMD_WHERE_H_
#define TABSKETCH_KERNELS_SIMD_WHERE_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace tabsketch::internal {

// Calls visit(i), in order, for each i < count for which test(i) holds. The
// results gather in a register. A list of them would take stores to addresses
// that are known late, and some cores make every later load wait for those.
template <class Test, class Visit>
[[gnu::always_inline]] inline void for_each_where(std::size_t count,
                                                  const Test& test,
                                                  const Visit& visit) {
  for (std::size_t first = 0; first < count; first += 64) {
    std::uint64_t passed = 0;
#pragma GCC unroll 4
    for (std::size_t i = std::min(count, first + 64); i != first; --i) {
      passed = 2 * passed + (test(i - 1) ? 1 : 0);
    }
    for (; passed != 0; passed &= passed - 1) {
      visit(first + std::countr_zero(passed));
    }
  }
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SIMD_WHERE_H_
