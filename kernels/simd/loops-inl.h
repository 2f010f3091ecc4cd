// Loops over scalar lookups, unrolled by hand: GCC 12 ignores its unroll pragma
// on a loop that holds an asm statement.

#ifndef TABSKETCH_KERNELS_SIMD_LOOPS_INL_H_
#define TABSKETCH_KERNELS_SIMD_LOOPS_INL_H_

#include <cstddef>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// Calls step(i) for each i < count.
template <class Step>
HWY_INLINE void for_each_unrolled(std::size_t count, const Step& step) {
  std::size_t i = 0;
  for (; i < count / 4 * 4; i += 4) {
    step(i);
    step(i + 1);
    step(i + 2);
    step(i + 3);
  }
  for (; i < count; ++i) step(i);
}

// Calls second(i, first(i)) for each i < count, with first() two steps ahead.
// Loads that depend on a first stage then find it done, and do not fill the
// core's scheduler while they wait. first() may be called twice for an i.
template <class First, class Second>
HWY_INLINE void for_each_pipelined(std::size_t count, const First& first,
                                   const Second& second) {
  std::size_t i = 0;
  if (count >= 4) {
    auto even = first(0);
    auto odd = first(1);
    for (const std::size_t end = count - 3; i < end; i += 2) {
      second(i, even);
      even = first(i + 2);
      second(i + 1, odd);
      odd = first(i + 3);
    }
  }
  for (; i < count; ++i) second(i, first(i));
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SIMD_LOOPS_INL_H_
