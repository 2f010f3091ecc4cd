#include "src/sketch/fast_sketch.h"

#include <algorithm>
#include <bit>

#include "dispatch/dispatch.h"
#include "src/base/random_stream.h"
#include "src/hash/narrow_mixed.h"
#include "src/hash/tabulation_tables.h"

namespace tabsketch::internal {

FastSketchEngine::FastSketchEngine(std::size_t size, std::uint64_t seed)
    : rounds_(std::max(2 * size, kRoundsInRows + 1)) {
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
  const auto slots = static_cast<std::uint32_t>(size);
  tables_ = {&mixed_,     second_.data(), rounds_.data(),    &few_,
             many_.get(), slots,          0xFFFFFFFF / slots};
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
    for (std::size_t done = 0; done < stretch; done += kBlock) {
      Key passed[kBlock];
      const std::size_t count =
          dispatch<ScreenKernel<Key>>(screen, keys.data(), kBlock, passed);
      sketch(tables_, passed, count, slots);
      keys = keys.subspan(kBlock);
    }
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

}  // namespace tabsketch::internal
