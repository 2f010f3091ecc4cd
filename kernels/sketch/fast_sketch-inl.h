// The sketch is defined as a minimum over all rounds and keys, and a later
// round never beats an earlier one. So the kernel may take them in any order,
// run more rounds than it needs, and stop once no bin is open.

#ifndef TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_INL_H_
#define TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_INL_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/hash/narrow_mixed-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/fast_sketch.h"
#include "kernels/sketch/fast_sketch_bins-inl.h"
#include "kernels/sketch/fast_sketch_first-inl.h"
#include "kernels/sketch/fast_sketch_repeats-inl.h"
#include "kernels/sketch/fast_sketch_rounds-inl.h"
#include "kernels/sketch/fast_sketch_spare-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// The keys after the first stage, a block at a time. A set that fits in one
// block, and is small enough to need later rounds, is hashed only once.
template <class Key>
class KeySums {
 public:
  static constexpr std::size_t kBlock = FirstRound::kKeys;

  KeySums(const FastSketchTables& tables, std::span<const Key> keys)
      : mixed_(*tables.mixed),
        keys_(keys),
        count_(keys.size()),
        kept_(count_ <= kBlock &&
              count_ < hashes_to_fill(tables.size, tables.size) +
                           (kPermutesFirstRound ? 0 : tables.size)) {}

  // For round 0 to fill. Null unless its results are kept.
  FirstRound* first_round() { return kept_ ? &first_ : nullptr; }

  // Call once, after the rounds that read first_round().
  HWY_INLINE void prepare_later_rounds() {
    if (kept_) make_plain(count_);
  }

  // Calls visit(Sums) for each block.
  template <class Visit>
  HWY_INLINE void for_each_block(const Visit& visit) {
    for (std::size_t start = 0; start < count_; start += kBlock) {
      if (!kept_) make_plain(hash_block(start));
      visit(Sums(first_.sums, std::min(kBlock, count_ - start)));
    }
  }

 private:
  // Permutes are twice as fast as loads, and can keep nothing.
  static constexpr bool kPermutesFirstRound = HWY_TARGET == HWY_AVX3_DL;

  HWY_NOINLINE std::size_t hash_block(std::size_t start) {
    const std::size_t size = std::min(kBlock, count_ - start);
    for_each_unrolled(size, [&mixed = mixed_, keys = &keys_[start],
                             this](std::size_t i) TABSKETCH_INLINED {
      first_.sums[i] = first_stage(mixed, keys[i]);
    });
    return size;
  }

  HWY_INLINE void make_plain(std::size_t size) {
    const int shift = mixed_.shift;
    for (std::size_t i = 0; i < size; ++i) {
      first_.sums[i] = plain_layout(first_.sums[i], shift);
    }
  }

  const NarrowMixed& mixed_;
  std::span<const Key> keys_;
  std::size_t count_;
  bool kept_;
  FirstRound first_;
};

// See without_repeats().
template <class Key>
HWY_NOINLINE bool run_rounds(const FastSketchTables& tables,
                             FirstRoundFunction<Key> run_first_round,
                             std::span<const Key> keys, bool stop_at_repeats,
                             std::uint32_t* slots) {
  const std::size_t size = tables.size;
  const std::size_t count = keys.size();
  KeySums<Key> sums(tables, keys);
  run_first_round(tables, keys.data(), count, sums.first_round(), slots);
  OpenBins open(tables, slots);
  std::size_t left = open.survey(1);
  if (left == 0) return true;
  if (stop_at_repeats && has_many_repeats(left, count, size)) return false;

  std::size_t round = 1;
#if TABSKETCH_HAVE_SIMD
  if (has_spare_rounds(size) && sums.first_round() != nullptr &&
      hashes_to_fill(left, size) <= 5 * count) {
    left = run_spare_rounds(tables, *sums.first_round(), count, open, slots);
    if (left == 0) return true;
    round += kSpareRounds;
  }
#endif
  sums.prepare_later_rounds();

  while (round < size) {
    const std::size_t hashes = hashes_to_fill(left, size);
    std::size_t next = 0;
    // The rounds that must be needed for the rows of 16 to pay. More at round
    // 1, where the rows of 4 are the alternative, and not single rounds.
    const std::size_t worthwhile = round == 1 ? 8 : 5;
    if (round % kManyRounds == 1 && round < kRoundsInRows &&
        hashes > worthwhile * count) {
      next = round + kManyRounds;
      sums.for_each_block([&](Sums block) HWY_ATTR {
        run_row_rounds(tables, tables.many[round / kManyRounds], round, block,
                       open);
      });
    } else if (round == 1 && 2 * hashes > 3 * count) {
      next = round + kFewRounds;
      sums.for_each_block([&](Sums block) HWY_ATTR {
        run_row_rounds(tables, *tables.few, round, block, open);
      });
    } else {
      // Enough rounds that the survey is a small part of the work.
      const std::size_t offers = count <= 5 ? 2 * size : size / 2;
      next = std::min(size, round + 1 + offers / count);
      sums.for_each_block([&](Sums block) HWY_ATTR {
        run_single_rounds(tables, round, next, block, open);
      });
    }
    round = next;
    left = open.survey(round);
    if (left == 0) return true;
  }
  sums.for_each_block([&](Sums block)
                          HWY_ATTR { run_last_rounds(tables, block, slots); });
  return true;
}

template <class Key, FirstRoundFunction<Key> kFirstRound>
std::size_t fast_sketch(const FastSketchTables& tables, const Key* keys,
                        std::size_t count, std::uint32_t* slots) {
  without_repeats(tables, keys, count,
                  [&](auto some, bool stop_at_repeats) TABSKETCH_INLINED {
                    return run_rounds<Key>(tables, kFirstRound, some,
                                           stop_at_repeats, slots);
                  });
  return tables.size;
}

template <class Key>
constexpr auto strategies(FastSketchKernel<Key> /*kernel*/) {
  Strategies<FastSketchKernel<Key>> all;
  (kHaveSimd ? all.rows : all.scalar) =
      fast_sketch<Key, first_round_by_loads<ScalarLoads<Key>, Key>>;
  if constexpr (kHaveSimd && sizeof(Key) == 8) {
    all.scalar = fast_sketch<Key, first_round_by_loads<StagedLoads<Key>, Key>>;
  }
  if constexpr (kHaveGather) {
    all.gather = fast_sketch<Key, first_round_by<Gathers, Key>>;
  }
#if HWY_TARGET == HWY_AVX3_DL
  all.permute = fast_sketch<Key, first_round_by_permutes<Key>>;
#endif
  return all;
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_INL_H_
