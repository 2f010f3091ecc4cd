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
#include "kernels/simd/small_keys-inl.h"
#include "kernels/sketch/fast_sketch.h"
#include "kernels/sketch/fast_sketch_bins-inl.h"
#include "kernels/sketch/fast_sketch_rounds-inl.h"
#include "kernels/sketch/fast_sketch_spare-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// NarrowMixed's layout to (w, y).
HWY_INLINE std::uint64_t plain_layout(std::uint64_t sum, int shift) {
  const std::uint64_t low = ((std::uint64_t{1} << shift) - 1) << 32;
  return (sum & ~low & ~std::uint64_t{0xFFFFFFFF}) | (sum << 32 & low) |
         static_cast<std::uint32_t>(sum >> shift);
}

// Fills `kept` if kKeep.
template <class Lookups, bool kKeep, class Key>
HWY_NOINLINE void run_first_round(const FastSketchTables& tables,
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

// The keys after the first stage, a block at a time. A set that fits in one
// block is hashed only once.
template <class Lookups, class Key>
class KeySums {
 public:
  static constexpr std::size_t kBlock = FirstRound::kKeys;

  KeySums(const NarrowMixed& mixed, std::span<const Key> keys)
      : mixed_(mixed), keys_(keys), count_(keys.size()) {}

  std::size_t count() const { return count_; }

  HWY_INLINE void run_round_zero(const FastSketchTables& tables,
                                 std::uint32_t* slots) {
    (count_ <= kBlock
         ? run_first_round<Lookups, true, Key>
         : run_first_round<Lookups, false, Key>)(tables, keys_.data(), count_,
                                                 &first_, slots);
  }

  // Null unless the set fits in one block.
  FirstRound* first_round() { return count_ <= kBlock ? &first_ : nullptr; }

  // Call once, after the rounds that read first_round().
  HWY_INLINE void prepare_later_rounds() {
    if (count_ <= kBlock) make_plain(count_);
  }

  // Calls visit(Sums) for each block.
  template <class Visit>
  HWY_INLINE void for_each_block(const Visit& visit) {
    for (std::size_t start = 0; start < count_; start += kBlock) {
      if (count_ > kBlock) make_plain(hash_block(start));
      visit(Sums(first_.sums, std::min(kBlock, count_ - start)));
    }
  }

  // Keeps one of each sum, if those fit in a block. Otherwise many copies of a
  // few keys would cost as many rounds as the few, times as many as the copies.
  HWY_NOINLINE void drop_repeats() {
    std::uint64_t distinct[kBlock];
    std::uint16_t index[2 * kBlock] = {};  // Into `distinct`, from 1.
    std::size_t found = 0;
    for (std::size_t start = 0; start < count_; start += kBlock) {
      if (count_ > kBlock) make_plain(hash_block(start));
      for (const auto sum :
           Sums(first_.sums, std::min(kBlock, count_ - start))) {
        std::size_t probe = sum % (2 * kBlock);
        while (index[probe] != 0 && distinct[index[probe] - 1] != sum) {
          probe = (probe + 1) % (2 * kBlock);
        }
        if (index[probe] != 0) continue;
        if (found == kBlock) return;
        distinct[found++] = sum;
        index[probe] = static_cast<std::uint16_t>(found);
      }
    }
    std::copy_n(distinct, found, first_.sums);
    count_ = found;
  }

 private:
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
  FirstRound first_;
};

// Whether round 0 left more bins open than half as many distinct keys would.
// That is size × exp(-x) for x = count / 2 size, bounded here from above.
HWY_INLINE bool has_many_repeats(std::size_t open, std::size_t count,
                                 std::size_t size) {
  const double x = static_cast<double>(count) / static_cast<double>(2 * size);
  return static_cast<double>(open) * (1 + x + x * x / 2) >
         static_cast<double>(size);
}

// About size × (ln(open) + 0.6).
HWY_INLINE std::size_t hashes_to_fill(std::size_t open, std::size_t size) {
  return size * (7 * std::bit_width(open) + 3) / 10;
}

template <class Lookups, class Key>
HWY_NOINLINE std::size_t fast_sketch(const FastSketchTables& tables,
                                     const Key* keys, std::size_t count,
                                     std::uint32_t* slots) {
  const std::size_t size = tables.size;
  if (count == 0) return size;
  KeySums<Lookups, Key> sums(*tables.mixed, {keys, count});
  sums.run_round_zero(tables, slots);
  OpenBins open(tables, slots);
  std::size_t left = open.survey(1);
  if (left == 0) return size;

  const bool repeats = has_many_repeats(left, count, size);
  std::size_t round = 1;
#if TABSKETCH_HAVE_SIMD
  if (!repeats && has_spare_rounds(size) && sums.first_round() != nullptr &&
      hashes_to_fill(left, size) <= 5 * count) {
    left = run_spare_rounds(tables, *sums.first_round(), count, open, slots);
    if (left == 0) return size;
    round += kSpareRounds;
  }
#endif
  sums.prepare_later_rounds();
  if (repeats) sums.drop_repeats();
  count = sums.count();

  while (round < size) {
    const std::size_t hashes = hashes_to_fill(left, size);
    std::size_t next = 0;
    if (round % kManyRounds == 1 && round < kRoundsInRows &&
        hashes > 5 * count) {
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
      next = std::min(size, round + 1 + size / (2 * count));
      sums.for_each_block([&](Sums block) HWY_ATTR {
        run_single_rounds(tables, round, next, block, open);
      });
    }
    round = next;
    left = open.survey(round);
    if (left == 0) return size;
  }
  sums.for_each_block([&](Sums block)
                          HWY_ATTR { run_last_rounds(tables, block, slots); });
  return size;
}

template <class Key>
constexpr auto strategies(FastSketchKernel<Key> /*kernel*/) {
  Strategies<FastSketchKernel<Key>> all;
  (kHaveSimd ? all.rows : all.scalar) =
      by_key_size<&fast_sketch<ScalarLoads<std::uint32_t>, Key>,
                  &fast_sketch<ScalarLoads<Key>, Key>>;
  if constexpr (kHaveGather) all.gather = fast_sketch<Gathers, Key>;
  return all;
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_INL_H_
