// kernels/hash/narrow_mixed.h over many keys, as a policy for each strategy.

#ifndef TABSKETCH_KERNELS_HASH_NARROW_MIXED_INL_H_
#define TABSKETCH_KERNELS_HASH_NARROW_MIXED_INL_H_

#include <algorithm>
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

// The same, but the top two characters of a 64-bit key are loaded as bytes,
// which trades three operations for two loads. That takes 15% off this stage on
// Zen 3 and nothing on Skylake. On Zen 3 it halves the speed of a loop that
// also updates slots.
template <class As, class Key>
HWY_INLINE std::uint64_t first_stage_at(const NarrowMixed& tables,
                                        const Key* key) {
  if constexpr (sizeof(As) == 4) {
    return first_stage(tables, static_cast<As>(*key));
  } else {
    const auto* bytes = reinterpret_cast<const volatile std::uint8_t*>(key);
    std::uint64_t sum = look_up<6>(tables.first.data(), *key);
    for (std::size_t c = 6; c < 8; ++c) {
      sum ^= (tables.first.data() + 256 * c)[bytes[c ^ kByteOrder<Key>]];
      keep_scalar(sum);
    }
    return sum;
  }
}

HWY_INLINE std::uint64_t second_stage(const NarrowMixed& tables, int shift,
                                      std::uint64_t sum) {
  return look_up<4>(tables.second.data(), sum >> shift, sum);
}

// Every key must fit in the type As. kByteLoads picks first_stage_at().
template <class As, bool kByteLoads = false>
struct ScalarLoads {
  // Calls take(i, the first stage's sum, the hash) for each key.
  template <class Key, class Take>
  static HWY_INLINE void hash(const NarrowMixed& tables, const Key* keys,
                              std::size_t count, const Take& take) {
    const int shift = tables.shift;
    for_each_pipelined(
        count,
        [&](std::size_t i) TABSKETCH_INLINED {
          return kByteLoads ? first_stage_at<As>(tables, keys + i)
                            : first_stage(tables, static_cast<As>(keys[i]));
        },
        [&](std::size_t i, std::uint64_t sum) TABSKETCH_INLINED {
          take(i, sum, second_stage(tables, shift, sum));
        });
  }
};

// A loop for each stage, so that the first can have byte loads whatever `take`
// does.
template <class As>
struct StagedLoads {
  template <class Key, class Take>
  static HWY_INLINE void hash(const NarrowMixed& tables, const Key* keys,
                              std::size_t count, const Take& take) {
    constexpr std::size_t kRun = 256;
    const int shift = tables.shift;
    for (std::size_t start = 0; start < count; start += kRun) {
      const std::size_t length = std::min(kRun, count - start);
      std::uint64_t sums[kRun];
      for_each_unrolled(length, [&](std::size_t i) TABSKETCH_INLINED {
        sums[i] = first_stage_at<As>(tables, keys + start + i);
      });
      for_each_unrolled(length, [&](std::size_t i) TABSKETCH_INLINED {
        take(start + i, sums[i], second_stage(tables, shift, sums[i]));
      });
    }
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
