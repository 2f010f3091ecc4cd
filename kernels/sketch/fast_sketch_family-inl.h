// As in fast_sketch-inl.h, the kernel may run more rounds than it needs, and
// stops once no bin is open.
//
// In memory a run of hashes is a run of 32-bit words: word j of a key's
// sequence is the w of round j - 1, and words 0 and 1 belong to round 0.

#ifndef TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FAMILY_INL_H_
#define TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FAMILY_INL_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "kernels/simd/lookup.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/fast_sketch_bins-inl.h"
#include "kernels/sketch/fast_sketch_family.h"
#include "kernels/sketch/fast_sketch_repeats-inl.h"
#include "kernels/sketch/reduce-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

class FamilyRounds {
 public:
  FamilyRounds(const FamilySketchTables& tables,
               std::span<const std::uint64_t> keys, std::uint32_t* slots)
      : tables_(tables),
        family_(*tables.family),
        keys_(keys),
        slots_(slots),
        open_(tables, slots) {}

  // See without_repeats().
  HWY_NOINLINE bool run(bool stop_at_repeats) {
    const std::size_t size = tables_.size;
    const std::size_t count = keys_.size();
    // Where H(x, 1) comes for free and may be needed, it is kept.
    alignas(64) std::uint64_t seconds[kMostKept + OpenBins::kSlack];
    const bool keep = family_.comes_in_pairs() && count <= kMostKept &&
                      count < hashes_to_fill(size, size) + size;
    keep ? run_first_round_keeping(seconds) : run_first_round();
    std::size_t left = open_.survey(1);
    if (left == 0) return true;
    if (stop_at_repeats && has_many_repeats(left, count, size)) return false;

    std::size_t next = family_.comes_in_pairs() ? 0 : 1;  // Of the hashes.
    if (keep) {
      set_prefixes<1>(1);
      for (std::size_t start = 0; start < count; start += kHashes) {
        place(seconds + start, std::min(kHashes, count - start));
      }
      next = 2;
      left = open_.survey(std::min<std::size_t>(3, size));
    }
    while (left != 0 && 2 * next <= size) {
      // Enough rounds that the survey is a small part of the work.
      const std::size_t end = std::min(next + size / (8 * count), size / 2) + 1;
      const bool many = hashes_to_fill(left, size) > kWorthALongRun * count;
      while (next < end) {
        next = many ? run_rounds<HashRun::kLong>(next)
                    : run_rounds<HashRun::kShort>(next);
      }
      left = open_.survey(std::min(2 * next - 1, size));
    }
    if (left != 0) run_last_rounds();
    return true;
  }

 private:
  static constexpr std::size_t kHashes = OpenBins::kCapacity / 2;
  static constexpr std::size_t kMostKept = 1024;
  static constexpr std::size_t kWorthALongRun = 10;  // Rounds.
  static constexpr std::size_t kPeriod = 2 * HashRun::kLong;

  // Calls visit(the hashes of some keys, how many keys) until all are done.
  template <class Visit>
  HWY_INLINE void for_each_run(HashRun run, const Visit& visit) {
    const std::size_t block = kHashes / run.width;
    for (std::size_t start = 0; start < keys_.size(); start += block) {
      const std::size_t count = std::min(block, keys_.size() - start);
      visit(family_.hash(run, keys_.subspan(start, count), hashes_), count);
    }
  }

  HWY_INLINE void run_first_round() {
    RowLimit limit;
    for_each_run({}, [&](const std::uint64_t* hashes,
                         std::size_t count) TABSKETCH_INLINED {
      reduce<SlotRule>({tables_.size, &limit}, hashes, count, slots_);
    });
  }

  HWY_INLINE void run_first_round_keeping(std::uint64_t* HWY_RESTRICT seconds) {
    for_each_run(
        {0, HashRun::kShort},
        [&](const std::uint64_t* pairs, std::size_t count) TABSKETCH_INLINED {
          alignas(64) std::uint64_t firsts[kHashes / 2];
          for (std::size_t i = 0; i < count; ++i) {
            firsts[i] = pairs[2 * i];
            seconds[i] = pairs[2 * i + 1];
          }
          seconds += count;
          RowLimit limit;
          reduce<SlotRule>({tables_.size, &limit}, firsts, count, slots_);
        });
    std::fill_n(seconds, OpenBins::kSlack / 2, 0);
  }

  // For runs of kWidth hashes from `first` on. A word of no random round offers
  // the empty slot, which never wins.
  template <std::size_t kWidth>
  HWY_INLINE void set_prefixes(std::size_t first) {
    tables_.fill_prefixes<2 * kWidth, kByteOrder<std::uint64_t> / 4>(
        2 * first - 1, prefixes_);
  }

  HWY_INLINE void place(const std::uint64_t* hashes, std::size_t count) {
    open_.place(hashes, 2 * count, prefixes_, kPeriod - 1);
  }

  // Returns the index of the hash after the run.
  template <std::size_t kWidth>
  HWY_INLINE std::size_t run_rounds(std::size_t first) {
    set_prefixes<kWidth>(first);
    for_each_run({first, kWidth}, [&](const std::uint64_t* hashes,
                                      std::size_t count) TABSKETCH_INLINED {
      std::fill_n(hashes_ + count * kWidth, OpenBins::kSlack / 2, 0);
      place(hashes, count * kWidth);
    });
    return first + kWidth;
  }

  // Rounds size to 2 size - 1, each of which has its own bin. Only a set of a
  // few keys gets this far.
  HWY_NOINLINE void run_last_rounds() {
    constexpr std::size_t kWidth = HashRun::kLong;
    const std::size_t size = tables_.size;
    const std::uint32_t prefix = tables_.prefix(size);
    const int prefix_bits = tables_.prefix_bits();
    for (std::size_t first = std::max<std::size_t>((size + 1) / 4 * 2,
                                                   !family_.comes_in_pairs());
         first <= size; first += kWidth) {
      std::uint32_t least[2 * kWidth];
      std::ranges::fill(least, 0xFFFFFFFF);
      for_each_run({first, kWidth}, [&](const std::uint64_t* hashes,
                                        std::size_t count) TABSKETCH_INLINED {
        for (std::size_t i = 0; i < count; ++i) {
          std::uint32_t w[2 * kWidth];
          std::memcpy(w, hashes + i * kWidth, sizeof w);
          for (std::size_t j = 0; j < 2 * kWidth; ++j) {
            least[j] = std::min(least[j], w[j ^ kByteOrder<std::uint64_t> / 4]);
          }
        }
      });
      for (std::size_t j = 0; j < 2 * kWidth; ++j) {
        // Round 2 first + j - 1. The bin wraps around for an earlier round.
        const std::size_t bin = 2 * first + j - 1 - size;
        if (bin < size) lower(slots_[bin], prefix | least[j] >> prefix_bits);
      }
    }
  }

  const FamilySketchTables& tables_;
  const KeyHashes& family_;
  std::span<const std::uint64_t> keys_;
  std::uint32_t* slots_;
  OpenBins open_;
  alignas(64) std::uint32_t prefixes_[kPeriod];
  alignas(64) std::uint64_t hashes_[kHashes + OpenBins::kSlack];
};

inline std::size_t family_sketch(const FamilySketchTables& tables,
                                 const std::uint64_t* keys, std::size_t count,
                                 std::uint32_t* slots) {
  without_repeats(
      tables, keys, count,
      [&](auto some, bool stop_at_repeats) TABSKETCH_INLINED {
        return FamilyRounds(tables, some, slots).run(stop_at_repeats);
      });
  return tables.size;
}

constexpr auto strategies(FamilySketchKernel /*kernel*/) {
  Strategies<FamilySketchKernel> all;
  (kHaveSimd ? all.vector : all.scalar) = family_sketch;
  return all;
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FAMILY_INL_H_
