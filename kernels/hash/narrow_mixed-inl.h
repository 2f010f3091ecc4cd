// kernels/hash/narrow_mixed.h over many keys, as a policy for each strategy.

#ifndef TABSKETCH_KERNELS_HASH_NARROW_MIXED_INL_H_
#define TABSKETCH_KERNELS_HASH_NARROW_MIXED_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/hash/narrow_mixed.h"
#include "kernels/simd/gather-inl.h"
#include "kernels/simd/lookup.h"
#include "kernels/simd/loops-inl.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

template <class Key>
HWY_INLINE std::uint64_t first_stage(const NarrowMixed& tables, Key key) {
  return look_up<sizeof(Key)>(tables.first.data(), std::uint64_t{key});
}

HWY_INLINE std::uint64_t second_stage(const NarrowMixed& tables, int shift,
                                      std::uint64_t sum) {
  return look_up<4>(tables.second.data(), sum >> shift, sum);
}

// Every key must fit in the type As.
template <class As>
struct ScalarLoads {
  // Calls take(i, the first stage's sum, the hash) for each key.
  template <class Key, class Take>
  static HWY_INLINE void hash(const NarrowMixed& tables, const Key* keys,
                              std::size_t count, const Take& take) {
    const int shift = tables.shift;
    for_each_pipelined(
        count,
        [&](std::size_t i) TABSKETCH_INLINED {
          return first_stage(tables, static_cast<As>(keys[i]));
        },
        [&](std::size_t i, std::uint64_t sum) TABSKETCH_INLINED {
          take(i, sum, second_stage(tables, shift, sum));
        });
  }
};

struct Gathers {
  template <class Key, class Take>
  static HWY_INLINE void hash(const NarrowMixed& tables, const Key* keys,
                              std::size_t count, const Take& take) {
    constexpr std::size_t kRun = 32;  // A multiple of every vector length.
    const hn::ScalableTag<std::uint64_t> d;
    const int shift = tables.shift;
    std::size_t start = 0;
    for (; start + kRun <= count; start += kRun) {
      alignas(64) std::uint64_t sums[kRun];
      alignas(64) std::uint64_t hashes[kRun];
      for (std::size_t i = 0; i < kRun; i += hn::Lanes(d)) {
        const auto key = load_wide(d, keys + start + i);
        hn::StoreU(gather<sizeof(Key)>(d, tables.first.data(), key), d,
                   sums + i);
      }
      for (std::size_t i = 0; i < kRun; i += hn::Lanes(d)) {
        const auto sum = hn::LoadU(d, sums + i);
        const auto derived = hn::ShiftRightSame(sum, shift);
        hn::StoreU(hn::Xor(sum, gather<4>(d, tables.second.data(), derived)), d,
                   hashes + i);
      }
      for (std::size_t i = 0; i < kRun; ++i)
        take(start + i, sums[i], hashes[i]);
    }
    for (std::size_t i = start; i < count; ++i) {
      const std::uint64_t sum = first_stage(tables, keys[i]);
      take(i, sum, second_stage(tables, shift, sum));
    }
  }
};

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_HASH_NARROW_MIXED_INL_H_
