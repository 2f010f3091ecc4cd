// As in fast_sketch-inl.h, the kernel may run more rounds than it needs, and
// stops once no bin is open.
//
// In memory a run of hashes is a run of 32-bit words: word j of a key's
// sequence is the w of round j - 1, and words 0 and 1 belong to round 0.

#ifndef TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FAMILY_INL_H_
#define TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FAMILY_INL_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "kernels/simd/bytes.h"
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
        pairs_(family_.in_pairs()),
        keys_(keys),
        slots_(slots),
        open_(tables, slots),
        next_(pairs_ != nullptr ? 0 : 1) {}

  // See without_repeats(). A survey makes the core wait for all that came
  // before. So the first comes once most bins are closed, and the second is
  // usually the last.
  HWY_NOINLINE bool run(bool stop_at_repeats) {
    const std::size_t size = tables_.size;
    const std::size_t count = keys_.size();
    const std::size_t blind = rounds_for(2 * size);
    bool kept = false;
    if (pairs_ == nullptr || is_worth_a_limit()) {
      run_first_round();
    } else if (blind < kWorthALongRun || count > kMostKept) {
      // H(x, 1) comes for free, and is kept for rounds 1 and 2.
      kept = count <= kMostKept;
      pairs_->enter_firsts(keys_, {slots_, size}, kept ? seconds_ : nullptr);
    }
    if (blind > 1) {
      if (std::exchange(kept, false)) place_kept();
      run_rounds_before(blind);
    }
    std::size_t left = open_.survey(rounds());
    if (left == 0) return true;
    if (stop_at_repeats && has_many_repeats(left, rounds() * count, size)) {
      return false;
    }
    if (kept) {
      place_kept();
      left = open_.survey(rounds());
    }
    while (left != 0 && rounds() < size) {
      // Many bins share the survey's bits, so it must be renewed more often.
      const std::size_t most = std::max<std::size_t>(2 * size, 1024);
      const std::size_t offers =
          std::min(hashes_to_fill(left, size) + size / 2, most);
      run_rounds_before(rounds() + 1 + rounds_for(offers));
      left = open_.survey(rounds());
    }
    if (left != 0) run_last_rounds();
    return true;
  }

 private:
  static constexpr std::size_t kHashes = OpenBins::kCapacity / 2;
  static constexpr std::size_t kMostKept = 1024;
  static constexpr std::size_t kWorthALongRun = 10;  // Rounds.
  static constexpr std::size_t kLongRounds = 2 * HashRun::kLong;
  static constexpr std::size_t kMostLongRuns = 8;  // In one call.

  // Whether a slot gets so many keys, in this call or in earlier ones, that
  // dropping most of their hashes beats entering them all.
  bool is_worth_a_limit() const {
    constexpr std::uint32_t kMany = 128;
    return keys_.size() > kReduceBlock &&
           (keys_.size() > kMany * std::size_t{tables_.size} ||
            slots_[0] < (1U << 31) / kMany);
  }

  // How many rounds are done, once round 0 is.
  std::size_t rounds() const {
    return std::clamp<std::size_t>(2 * next_, 2, tables_.size + 1) - 1;
  }

  // How many whole rounds fit in so many offers.
  std::size_t rounds_for(std::size_t offers) const {
    if (offers < keys_.size()) return 0;
    return static_cast<std::uint32_t>(offers) /
           static_cast<std::uint32_t>(keys_.size());
  }

  // Calls visit(the hashes of some keys, how many keys) until all are done.
  template <class Visit>
  HWY_INLINE void for_each_run(HashRun run, const Visit& visit) {
    const std::size_t block = kHashes >> std::bit_width(run.width - 1);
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

  HWY_INLINE void place_kept() {
    set_prefixes<1>(1, 0);
    std::fill_n(seconds_ + keys_.size(), OpenBins::kSlack / 2, 0);
    for (std::size_t start = 0; start < keys_.size(); start += kHashes) {
      open_.place(seconds_ + start, 2 * std::min(kHashes, keys_.size() - start),
                  prefixes_[0], kLongRounds);
    }
    next_ = 2;
  }

  // For a run of kWidth hashes from `first` on. A word of no random round
  // offers the empty slot, which never wins.
  template <std::size_t kWidth>
  HWY_INLINE void set_prefixes(std::size_t first, std::size_t row) {
    tables_.fill_prefixes<2 * kWidth, kByteOrder<std::uint64_t> / 4>(
        2 * first - 1, prefixes_[row]);
  }

  // Runs the rounds from the next up to about `end`, and at least one run of
  // them if any is before `end`.
  HWY_NOINLINE void run_rounds_before(std::size_t end) {
    const std::size_t size = tables_.size;
    end = std::min(end, size);
    if (end <= rounds() && next_ != 0) return;
    const bool many = end >= rounds() + kWorthALongRun;
    const std::size_t enough = many && end < size ? kLongRounds / 2 : 0;
    do {
      HashRun run = {next_, HashRun::kShort};
      std::size_t runs = 1;
      if (many) {
        runs = std::clamp<std::size_t>(
            (end - enough + kLongRounds - 2 * next_) / kLongRounds, 1,
            kMostLongRuns);
        run.width = runs * HashRun::kLong;
        for (std::size_t i = 0; i < runs; ++i) {
          set_prefixes<HashRun::kLong>(next_ + i * HashRun::kLong, i);
        }
      } else {
        set_prefixes<HashRun::kShort>(next_, 0);
      }
      for_each_run(run, [&](const std::uint64_t* hashes,
                            std::size_t count) TABSKETCH_INLINED {
        for (std::size_t i = 0; run.first == 0 && i < count; ++i) {
          SlotRule::update({slots_, size}, hashes[i * run.width]);
        }
        std::fill_n(hashes_ + count * run.width, OpenBins::kSlack / 2, 0);
        open_.place(hashes, 2 * count * run.width, prefixes_[0],
                    runs * kLongRounds);
      });
      next_ += run.width;
    } while (rounds() + enough < end);
  }

  // Rounds size to 2 size - 1, each of which has its own bin. Only a set of a
  // few keys gets this far.
  HWY_NOINLINE void run_last_rounds() {
    const std::size_t size = tables_.size;
    const std::uint32_t prefix = tables_.prefix(size);
    const int prefix_bits = tables_.prefix_bits();
    // Word j of a key's sequence belongs to bin j - size - 1. Often only one
    // bin is open, so the words before the first and after the last are left
    // out.
    std::uint32_t first_open = tables_.size;
    std::uint32_t last_open = 0;
    for (std::uint32_t bin = 0; bin < tables_.size; ++bin) {
      const std::uint32_t open = slots_[bin] >= prefix;
      first_open = std::min(first_open, bin | (open - 1));
      last_open = std::max(last_open, bin & -open);
    }
    const std::size_t last = (size + 1 + last_open) / 2;
    HashRun run = {std::max<std::size_t>((size + 1 + first_open) / 4 * 2,
                                         pairs_ == nullptr)};
    for (; run.first <= last; run.first += run.width) {
      run.width =
          std::min(kHashes / 4,
                   ((last - run.first) / HashRun::kLong + 1) * HashRun::kLong);
      const std::size_t begin = std::max(2 * run.first, size + 1);
      const std::size_t end =
          std::min(2 * (run.first + run.width), 2 * size + 1);
      for_each_run(run, [&](const std::uint64_t* hashes,
                            std::size_t count) TABSKETCH_INLINED {
        std::uint32_t* HWY_RESTRICT slots = slots_;
        for (std::size_t i = 0; i < count; ++i, hashes += run.width) {
          for (std::size_t j = begin; j < end; ++j) {
            const auto w = load_native<std::uint32_t>(
                reinterpret_cast<const char*>(hashes) +
                (4 * (j - 2 * run.first) ^ (kByteOrder<std::uint64_t> & 4)));
            std::uint32_t& slot = slots[j - size - 1];
            slot = std::min(slot, prefix | w >> prefix_bits);
          }
        }
      });
    }
  }

  const FamilySketchTables& tables_;
  const KeyHashes& family_;
  const PairedHashes* pairs_;
  std::span<const std::uint64_t> keys_;
  std::uint32_t* slots_;
  OpenBins open_;
  std::size_t next_;  // The first hash that no round after 0 has used.
  alignas(64) std::uint32_t prefixes_[kMostLongRuns][kLongRounds];
  alignas(64) std::uint64_t hashes_[kHashes + OpenBins::kSlack];
  alignas(64) std::uint64_t seconds_[kMostKept + OpenBins::kSlack];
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
