#include "src/sketch/fast_sketch.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "dispatch/cpu.h"
#include "dispatch/dispatch.h"
#include "src/base/random_stream.h"
#include "src/hash/family.h"
#include "src/hash/narrow_mixed.h"
#include "src/hash/tabulation_tables.h"

namespace tabsketch::internal {
namespace {

std::uint64_t repeats_salt(std::uint64_t seed) {
  return RandomStream(seed, Scheme::kSketchFamily, 2).next();
}

}  // namespace

FastSketchEngine::FastSketchEngine(std::size_t size, std::uint64_t seed)
    : rounds_(std::max(2 * size, kRoundsInRows + 1)),
      tables_{{size, repeats_salt(seed)},
              &mixed_,
              second_.data(),
              rounds_.data(),
              &few_,
              nullptr,
              &planes_} {
  const auto read = [seed](std::size_t table, std::span<std::uint64_t> words) {
    RandomStream(seed, Scheme::kFastSketch, table).fill(words);
  };
  for (std::size_t i = 0; i < 8; ++i) read(i, {&mixed_.first[i * 256], 256});
  read(8, rounds_);
  for (std::size_t j = 0; j < 4; ++j) {
    read(kSecondTables + j, {&mixed_.second[j * 256], 256});
  }

  const std::uint64_t round_zero = rounds_[0];
  for (std::size_t c = 0; c < 256; ++c) mixed_.first[c] ^= round_zero;
  for (std::uint64_t& entry : rounds_) entry ^= round_zero;
  for (std::size_t i = 0; i < second_.size(); ++i) {
    second_[i] = static_cast<std::uint32_t>(mixed_.second[i] >> 32);
  }
  fold_high_zeros(mixed_);
  // No other target reads the planes, and they add a tenth to this work.
  if (this_cpu().targets.front() == Target::kAvx512Vbmi) fill_planes();
  arrange(mixed_, static_cast<int>(std::bit_width(size)) - 1);

  fill_rows(1, few_);
  if (has_spare_rounds(size)) {
    for (std::size_t i = 0; i < mixed_.second.size(); ++i) {
      for (std::size_t r = 0; r < kSpareRounds; ++r) {
        const std::uint64_t bin = few_.entries[i * kFewRounds + r] & 0xFF;
        mixed_.second[i] |= bin << (mixed_.shift + 8 * r);
      }
    }
  }
  const std::size_t groups =
      (std::min(size - 1, kRoundsInRows) + kManyRounds - 1) / kManyRounds;
  many_ = std::make_unique_for_overwrite<RoundRows<kManyRounds>[]>(groups);
  for (std::size_t group = 0; group < groups; ++group) {
    fill_rows(1 + group * kManyRounds, many_[group]);
  }
  tables_.many = many_.get();
}

// While the entries are still (w, y).
void FastSketchEngine::fill_planes() {
  const auto whole = [](std::uint64_t entry) { return entry; };
  for (std::size_t plane = 0; plane < planes_.first.size() / 256; ++plane) {
    slice_table(&mixed_.first[plane / 8 * 256], whole,
                static_cast<int>(plane % 8), &planes_.first[plane * 256]);
  }
  for (std::size_t plane = 0; plane < planes_.second.size() / 256; ++plane) {
    slice_table(&second_[plane / 4 * 256], whole, static_cast<int>(plane % 4),
                &planes_.second[plane * 256]);
  }
}

template <std::size_t kRounds>
void FastSketchEngine::fill_rows(std::size_t first,
                                 RoundRows<kRounds>& rows) const {
  for (std::size_t j = 0; j < 4; ++j) {
    for (std::size_t r = 0; r < kRounds; ++r) {
      const std::uint64_t entry = rounds_[first + r];
      const std::size_t derived = entry >> (8 * j) & 0xFF;
      const auto own = static_cast<std::uint32_t>(j == 0 ? entry >> 32 : 0);
      for (std::size_t c = 0; c < 256; ++c) {
        rows.entries[(j * 256 + c) * kRounds + r] =
            second_[j * 256 + (c ^ derived)] ^ own;
      }
    }
  }
}

// Once the set is large, round 0 holds every slot and few keys hash low enough
// to take one. The screen drops the others for less than it takes to place
// them.
template <class Key>
void FastSketchEngine::update_with(std::span<const Key> keys,
                                   std::uint32_t* slots) const {
  const auto sketch = function_for<FastSketchKernel<Key>>(tables_);
  constexpr std::size_t kBlock = 2048;
  constexpr std::uint32_t kWorthScreening = 1U << 26;  // One key in 32 passes.
  // Long enough that finding the largest slot is a small part of the work.
  const std::size_t stretch = std::max<std::size_t>(kBlock, 32 * tables_.size);
  while (keys.size() >= 2 * stretch) {
    const std::uint32_t largest =
        *std::max_element(slots, slots + tables_.size);
    if (largest >= kWorthScreening) {
      sketch(tables_, keys.data(), stretch, slots);
      keys = keys.subspan(stretch);
      continue;
    }
    const Screen screen = {&mixed_, 2 * largest + 1};
    // A sketch call looks at every slot, so the passed keys are gathered.
    Key passed[2 * kBlock];
    std::size_t count = 0;
    for (std::size_t done = 0; done < stretch; done += kBlock) {
      count += dispatch<ScreenKernel<Key>>(screen, keys.data(), kBlock,
                                           passed + count);
      keys = keys.subspan(kBlock);
      if (count > kBlock)
        sketch(tables_, passed, std::exchange(count, 0), slots);
    }
    sketch(tables_, passed, count, slots);
  }
  sketch(tables_, keys.data(), keys.size(), slots);
}

void FastSketchEngine::update(std::span<const std::uint64_t> keys,
                              std::uint32_t* slots) const {
  update_with(keys, slots);
}

void FastSketchEngine::update(std::span<const std::uint32_t> keys,
                              std::uint32_t* slots) const {
  update_with(keys, slots);
}

FamilySketchEngine::FamilySketchEngine(std::size_t size, std::uint64_t seed,
                                       HashFamily family)
    : family_(key_hashes(family, seed, size + HashRun::kLong)),
      tables_{{size, repeats_salt(seed)}, family_.get()} {}

void FamilySketchEngine::update(std::span<const std::uint64_t> keys,
                                std::uint32_t* slots) const {
  dispatch<FamilySketchKernel>(tables_, keys.data(), keys.size(), slots);
}

// In pieces that are long enough to repay a piece's own O(size log size).
void FamilySketchEngine::update(std::span<const std::uint32_t> keys,
                                std::uint32_t* slots) const {
  const std::size_t piece = std::max<std::size_t>(8192, 16 * tables_.size);
  std::vector<std::uint64_t> wide;
  for (; !keys.empty(); keys = keys.subspan(wide.size())) {
    wide.assign(keys.data(), keys.data() + std::min(piece, keys.size()));
    update(wide, slots);
  }
}

}  // namespace tabsketch::internal
