// The fast sketch's rounds 1 to 3, from the bins that round 0 found for them
// (kSpareRounds). Only a key whose bin is still open is hashed again: at 200
// keys and 128 slots, one in five in round 1, and one in a hundred in round 3.

#ifndef TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_SPARE_INL_H_
#define TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_SPARE_INL_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "kernels/simd/compress-inl.h"
#include "kernels/simd/lookup.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/fast_sketch.h"
#include "kernels/sketch/fast_sketch_bins-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// What round 0 leaves of a set that fits in one block.
struct FirstRound {
  static constexpr std::size_t kKeys = OpenBins::kCapacity;

  alignas(64) std::uint64_t sums[kKeys];         // The first stage.
  std::uint32_t lows[kKeys + OpenBins::kSlack];  // The low half of the hash.
};

#if TABSKETCH_HAVE_SIMD

// Returns how many bins are left open. Overwrites first.lows.
HWY_NOINLINE inline std::size_t run_spare_rounds(const FastSketchTables& tables,
                                                 FirstRound& first,
                                                 std::size_t count,
                                                 OpenBins& open,
                                                 std::uint32_t* slots) {
  const int shift = tables.mixed->shift;
  // Byte r - 1 becomes the bin of round r: the second stage's part of it, XOR
  // the key's own.
  std::uint32_t* bins = first.lows;
  for (std::size_t i = 0; i < count; ++i) {
    const auto sum = static_cast<std::uint32_t>(first.sums[i]);
    bins[i] = (bins[i] ^ sum) >> shift ^ (sum & 0xFF) * 0x010101;
  }
  std::fill_n(bins + count, OpenBins::kSlack, 0);

  constexpr auto d = OpenBins::kTag;
  const std::uint64_t* second = tables.mixed->second.data();
  const int value_shift = 32 + tables.prefix_bits();
  std::size_t left = 1;
  for (int round = 1; round <= int{kSpareRounds} && left != 0; ++round) {
    std::uint32_t hits[FirstRound::kKeys + OpenBins::kSlack];  // key << 8 | bin
    auto keys = hn::ShiftLeft<8>(hn::Iota(d, 0));
    const auto mask = hn::Set(d, tables.size - 1);
    const std::size_t found = open.filter(
        count,
        [&](std::size_t i) TABSKETCH_INLINED {
          return hn::And(
              hn::ShiftRightSame(hn::LoadU(d, bins + i), 8 * round - 8), mask);
        },
        [&](std::size_t, auto bin, auto is_open,
            std::size_t at) TABSKETCH_INLINED {
          hn::StoreU(compress(d, hn::Or(keys, bin), is_open), d, hits + at);
          keys = hn::Add(
              keys, hn::Set(d, static_cast<std::uint32_t>(hn::Lanes(d) << 8)));
        });
    // The top bits of w have the same place in both layouts.
    const std::uint64_t entry = tables.rounds[round];
    const std::uint32_t prefix = tables.prefix(round) ^ entry >> value_shift;
    for (std::size_t i = 0; i < found; ++i) {
      const std::uint64_t sum = first.sums[hits[i] >> 8];
      const std::uint64_t hash = look_up<4>(second, sum >> shift ^ entry, sum);
      lower(slots[hits[i] & 0xFF],
            prefix ^ static_cast<std::uint32_t>(hash >> value_shift));
    }
    left = open.survey(round + 1);
  }
  return left;
}

#endif  // TABSKETCH_HAVE_SIMD

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_SPARE_INL_H_
