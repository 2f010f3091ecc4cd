// Round 0 of the fast sketch on the default family, by each strategy. It is all
// that a large set needs.

#ifndef TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FIRST_INL_H_
#define TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FIRST_INL_H_

#include <bit>
#include <cstddef>
#include <cstdint>

#include "kernels/hash/narrow_mixed-inl.h"
#include "kernels/simd/permute-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/simd/small_keys-inl.h"
#include "kernels/sketch/fast_sketch.h"
#include "kernels/sketch/fast_sketch_bins-inl.h"
#include "kernels/sketch/fast_sketch_spare-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// NarrowMixed's layout to (w, y).
HWY_INLINE std::uint64_t plain_layout(std::uint64_t sum, int shift) {
  const std::uint64_t low = ((std::uint64_t{1} << shift) - 1) << 32;
  return (sum & ~low & ~std::uint64_t{0xFFFFFFFF}) | (sum << 32 & low) |
         static_cast<std::uint32_t>(sum >> shift);
}

// Fills `kept` if kKeep. AVX-512's word permutes could do the second stage, but
// take 15% longer than loads.
template <class Lookups, bool kKeep, class Key>
HWY_NOINLINE void place_first_round(const FastSketchTables& tables,
                                    const Key* keys, std::size_t count,
                                    FirstRound* HWY_RESTRICT kept,
                                    std::uint32_t* HWY_RESTRICT slots) {
  const auto run = [&](const auto& bin_of) TABSKETCH_INLINED {
    Lookups::hash(*tables.mixed, keys, count,
                  [&](std::size_t i, std::uint64_t sum, std::uint64_t hash)
                      TABSKETCH_INLINED {
                        if constexpr (kKeep) {
                          kept->sums[i] = sum;
                          kept->lows[i] = static_cast<std::uint32_t>(hash);
                        }
                        lower(slots[bin_of(hash)],
                              static_cast<std::uint32_t>(hash >> 33));
                      });
  };
  if (std::has_single_bit(tables.size)) {
    run([mask = tables.size - 1](std::uint64_t hash)
            TABSKETCH_INLINED { return hash & mask; });
  } else {
    run([any = AnySize(tables), shift = tables.mixed->shift](std::uint64_t hash)
            TABSKETCH_INLINED {
              return any.bin(plain_layout(hash, shift) >> 32);
            });
  }
}

// A strategy: runs round 0, and fills `kept` unless it is null.
template <class Key>
using FirstRoundFunction = void (*)(const FastSketchTables& tables,
                                    const Key* keys, std::size_t count,
                                    FirstRound* kept, std::uint32_t* slots);

template <class Lookups, class Key>
void first_round_by(const FastSketchTables& tables, const Key* keys,
                    std::size_t count, FirstRound* kept, std::uint32_t* slots) {
  (kept != nullptr ? place_first_round<Lookups, true, Key>
                   : place_first_round<Lookups, false, Key>)(tables, keys,
                                                             count, kept,
                                                             slots);
}

// Keys below 2^32 take four lookups less.
template <class Lookups, class Key>
void first_round_by_loads(const FastSketchTables& tables, const Key* keys,
                          std::size_t count, FirstRound* kept,
                          std::uint32_t* slots) {
  if constexpr (sizeof(Key) == 8) {
    if (!are_small(keys, count)) {
      return first_round_by<Lookups>(tables, keys, count, kept, slots);
    }
  }
  first_round_by<ScalarLoads<std::uint32_t>>(tables, keys, count, kept, slots);
}

#if HWY_TARGET == HWY_AVX3_DL

// By byte permutes: 80 lookups of a byte for a 64-bit key, each shared by 64
// keys. NEON's permutes take more instructions for a quarter of the keys, and
// would lose to scalar loads.
template <class Key>
void first_round_by_permutes(const FastSketchTables& tables, const Key* keys,
                             std::size_t count, FirstRound* kept,
                             std::uint32_t* slots) {
  const hn::ScalableTag<std::uint32_t> d;
  const AnySize any(tables);
  const int k = tables.mixed->shift;
  std::size_t start = 0;
  for (; kept == nullptr && start + kPlaneSize <= count; start += kPlaneSize) {
    Plane characters[sizeof(Key)];
    split_into_planes(keys + start, characters);
    Plane sums[8] = {};  // y, then w.
    permute_planes(tables.planes->first.data(), characters, sizeof(Key), sums,
                   8);
    permute_planes(tables.planes->second.data(), sums, 4, sums + 4, 4);
    alignas(64) std::uint32_t values[kPlaneSize];
    alignas(64) std::uint32_t bins[kPlaneSize];
    join_planes(sums, values);
    join_planes(sums + 4, bins);
    for (std::size_t i = 0; i < kPlaneSize; i += hn::Lanes(d)) {
      const auto y = hn::ShiftRight<1>(hn::Load(d, values + i));
      const auto w = hn::Load(d, bins + i);
      const auto whole = hn::Or(hn::AndNot(hn::Set(d, (1U << k) - 1), w),
                                hn::ShiftRightSame(y, 31 - k));
      hn::Store(hn::ShiftRight<1>(whole), d, values + i);
      hn::Store(any.bins(d, w), d, bins + i);
    }
    for_each_unrolled(kPlaneSize, [&](std::size_t i) TABSKETCH_INLINED {
      lower(slots[bins[i]], values[i]);
    });
  }
  first_round_by_loads<ScalarLoads<Key>>(tables, keys + start, count - start,
                                         kept, slots);
}

#endif  // HWY_TARGET == HWY_AVX3_DL

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FIRST_INL_H_
