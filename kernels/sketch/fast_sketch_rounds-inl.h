// The fast sketch's rounds after 0, for a block of keys whose own characters
// are already hashed: sums[i] is (w, y) of key i before the second stage.

#ifndef TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_ROUNDS_INL_H_
#define TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_ROUNDS_INL_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "kernels/simd/lookup.h"
#include "kernels/simd/loops-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/fast_sketch.h"
#include "kernels/sketch/fast_sketch_bins-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

using Sums = std::span<const std::uint64_t>;

// Rounds first to first + kRounds - 1, through their rows.
template <std::size_t kRounds>
HWY_NOINLINE void run_row_rounds(const FastSketchTables& tables,
                                 const RoundRows<kRounds>& rows,
                                 std::size_t first, Sums sums,
                                 const OpenBins& open) {
  constexpr std::size_t kPeriod = std::max(kRounds, OpenBins::kSlack);
  std::uint32_t prefixes[kPeriod];
  tables.fill_prefixes<kRounds>(first, prefixes);

  const hn::CappedTag<std::uint32_t, std::min<std::size_t>(kRounds, 8)> d;
  constexpr std::size_t kKeys = 512 / kRounds;
  constexpr std::size_t kRowBytes = kRounds * sizeof(std::uint32_t);
  const auto* table = reinterpret_cast<const char*>(rows.entries.data());
  alignas(64) std::uint32_t w[kKeys * kRounds + OpenBins::kSlack];
  for (std::size_t start = 0; start < sums.size(); start += kKeys) {
    const std::size_t size = std::min(kKeys, sums.size() - start);
    // Each byte of each sum as the offset of a row, widened a vector at a time.
    // Scalar code would take two instructions for each.
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(&sums[start]);
    std::uint16_t offsets[8 * kKeys];
    for (std::size_t i = 0; i < 8 * size; ++i)
      offsets[i] = bytes[i ^ kByteOrder<std::uint64_t>] * kRowBytes;
    for_each_unrolled(size, [&](std::size_t i) TABSKETCH_INLINED {
      std::uint32_t own = 0;
      std::memcpy(&own, bytes + 8 * i + (~kByteOrder<std::uint64_t> & 4),
                  sizeof own);
      for (std::size_t j = 0; j < kRounds; j += hn::Lanes(d)) {
        auto hash = hn::Set(d, own);
#pragma GCC unroll 4
        for (int c = 0; c < 4; ++c) {
          const char* row = table + offsets[8 * i + c];
          hash = hn::Xor(
              hash, hn::Load(d, reinterpret_cast<const std::uint32_t*>(row) +
                                    kRounds * 256 * c + j));
        }
        hn::Store(hash, d, w + i * kRounds + j);
      }
    });
    std::fill_n(w + size * kRounds, OpenBins::kSlack, 0);
    open.place(w, size * kRounds, prefixes, kPeriod);
  }
}

HWY_INLINE std::uint32_t round_hash(const std::uint32_t* second,
                                    std::uint64_t sum) {
  return look_up<4>(second, sum, static_cast<std::uint32_t>(sum >> 32));
}

// Rounds [first, last), four scalar lookups per key and round. Takes at most
// OpenBins::kCapacity keys.
HWY_NOINLINE inline void run_single_rounds(const FastSketchTables& tables,
                                           std::size_t first, std::size_t last,
                                           Sums sums, const OpenBins& open) {
  std::uint32_t w[OpenBins::kCapacity + OpenBins::kSlack];
  std::uint32_t prefixes[OpenBins::kCapacity + OpenBins::kSlack];
  const std::uint32_t* second = tables.second;
  const std::uint32_t step = 1U << (32 - tables.prefix_bits());
  std::uint32_t prefix = tables.prefix(first);
  for (std::size_t round = first; round < last;) {
    std::size_t count = 0;
    for (; round < last && count + sums.size() <= OpenBins::kCapacity;
         ++round, prefix += step) {
      const std::uint64_t entry = tables.rounds[round];
      for (const std::uint64_t sum : sums) {
        w[count] = round_hash(second, sum ^ entry);
        prefixes[count++] = prefix;
      }
    }
    std::fill_n(w + count, OpenBins::kSlack, 0);
    std::fill_n(prefixes + count, OpenBins::kSlack, 0);
    open.place(w, count, prefixes, OpenBins::kCapacity);
  }
}

// Rounds size to 2 size - 1, each of which has its own bin.
HWY_NOINLINE inline void run_last_rounds(const FastSketchTables& tables,
                                         Sums sums, std::uint32_t* slots) {
  const std::uint32_t prefix = tables.prefix(tables.size);
  const int prefix_bits = tables.prefix_bits();
  constexpr std::size_t kRun = 256;
  for (std::size_t start = 0; start < tables.size; start += kRun) {
    // A third of the bins are open for one key: too random to branch on.
    std::uint32_t open[kRun];
    std::size_t count = 0;
    const std::size_t end = std::min<std::size_t>(tables.size, start + kRun);
    for (std::size_t bin = start; bin < end; ++bin) {
      open[count] = static_cast<std::uint32_t>(bin);
      count += slots[bin] >= prefix;
    }
    for (const std::uint32_t bin : std::span(open, count)) {
      const std::uint64_t entry = tables.rounds[tables.size + bin];
      std::uint32_t least = 0xFFFFFFFF;
      for (const std::uint64_t sum : sums) {
        least = std::min(least, round_hash(tables.second, sum ^ entry));
      }
      slots[bin] = std::min(slots[bin], prefix | least >> prefix_bits);
    }
  }
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_ROUNDS_INL_H_
