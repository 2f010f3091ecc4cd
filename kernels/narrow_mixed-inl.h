// The two stages of kernels/narrow_mixed.h over a block of keys, as a policy
// for each strategy.

#ifndef TABSKETCH_KERNELS_NARROW_MIXED_INL_H_
#define TABSKETCH_KERNELS_NARROW_MIXED_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/gather-inl.h"
#include "kernels/lookup.h"
#include "kernels/narrow_mixed.h"
#include "kernels/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// Calls step(i) for each i < count, unrolled. (GCC 12 ignores its unroll pragma
// on a loop that holds an asm statement.)
template <class Step>
HWY_INLINE void for_each_unrolled(std::size_t count, const Step& step) {
  std::size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    step(i);
    step(i + 1);
    step(i + 2);
    step(i + 3);
  }
  for (; i < count; ++i) step(i);
}

template <class Key>
HWY_INLINE std::uint64_t first_stage(const NarrowMixed& tables, Key key) {
  return look_up<sizeof(Key)>(tables.first.data(), std::uint64_t{key});
}

HWY_INLINE std::uint64_t second_stage(const NarrowMixed& tables, int shift,
                                      std::uint64_t sum) {
  return look_up<4>(tables.second.data(), sum >> shift, sum);
}

struct ScalarLoads {
  template <class Key>
  static HWY_NOINLINE void first(const NarrowMixed& tables, const Key* keys,
                                 std::size_t count, std::uint64_t* sums) {
    for_each_unrolled(count, [&](std::size_t i) HWY_ATTR {
      sums[i] = first_stage(tables, keys[i]);
    });
  }

  // Calls take(i, the hash that follows from sums[i]) for each i < count.
  template <class Take>
  static HWY_INLINE void second(const NarrowMixed& tables,
                                const std::uint64_t* sums, std::size_t count,
                                const Take& take) {
    const int shift = tables.shift;
    for_each_unrolled(count, [&](std::size_t i) HWY_ATTR {
      take(i, second_stage(tables, shift, sums[i]));
    });
  }
};

struct Gathers {
  template <class Key>
  static HWY_NOINLINE void first(const NarrowMixed& tables, const Key* keys,
                                 std::size_t count, std::uint64_t* sums) {
    const hn::ScalableTag<std::uint64_t> d;
    std::size_t i = 0;
    for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
      hn::StoreU(
          gather<sizeof(Key)>(d, tables.first.data(), load_wide(d, keys + i)),
          d, sums + i);
    }
    for (; i < count; ++i) sums[i] = first_stage(tables, keys[i]);
  }

  template <class Take>
  static HWY_INLINE void second(const NarrowMixed& tables,
                                const std::uint64_t* sums, std::size_t count,
                                const Take& take) {
    constexpr std::size_t kRun = 32;  // A multiple of every vector length.
    const hn::ScalableTag<std::uint64_t> d;
    const int shift = tables.shift;
    std::size_t start = 0;
    for (; start + kRun <= count; start += kRun) {
      alignas(64) std::uint64_t hashes[kRun];
      for (std::size_t i = 0; i < kRun; i += hn::Lanes(d)) {
        const auto sum = hn::LoadU(d, sums + start + i);
        const auto derived = hn::ShiftRightSame(sum, shift);
        hn::StoreU(hn::Xor(sum, gather<4>(d, tables.second.data(), derived)), d,
                   hashes + i);
      }
      for (std::size_t i = 0; i < kRun; ++i) take(start + i, hashes[i]);
    }
    for (std::size_t i = start; i < count; ++i) {
      take(i, second_stage(tables, shift, sums[i]));
    }
  }
};

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_NARROW_MIXED_INL_H_
