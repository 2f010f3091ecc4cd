// Sets of known similarity, for the tests of searching.

#ifndef TABSKETCH_TESTS_LSH_SIMILAR_SETS_H_
#define TABSKETCH_TESTS_LSH_SIMILAR_SETS_H_

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include "tabsketch/aligned_sketcher.h"

namespace tabsketch::similar_sets {

inline AlignedSketch sketch_of_range(const AlignedSketcher& sketcher,
                                     std::uint64_t first, std::size_t count) {
  std::vector<std::uint64_t> keys(count);
  std::iota(keys.begin(), keys.end(), first);
  return sketcher.sketch(keys);
}

// Intervals of 100 keys at random offsets in a few far-apart families, so that
// every similarity occurs, 1 included. Some sets are empty.
inline AlignedBatch families(const AlignedSketcher& sketcher,
                             std::size_t count) {
  std::mt19937_64 random(count);
  std::vector<std::uint32_t> slots;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t family = random() % (count / 10 + 1);
    const AlignedSketch sketch = sketch_of_range(
        sketcher, 1000 * family + random() % 40, i % 50 == 7 ? 0 : 100);
    slots.insert(slots.end(), sketch.slots().begin(), sketch.slots().end());
  }
  return AlignedBatch(sketcher.parameters(), std::move(slots));
}

// Each has `own` keys beside 100 that all share.
inline AlignedBatch crowd_of(std::size_t count, std::size_t own) {
  std::vector<std::uint64_t> keys;
  std::vector<std::uint64_t> offsets = {0};
  while (offsets.size() <= count) {
    for (std::size_t i = 0; i < 100 + own; ++i)
      keys.push_back(i < 100 ? i : keys.size());
    offsets.push_back(keys.size());
  }
  return FastSketcher().sketch_batch(keys, offsets);
}

}  // namespace tabsketch::similar_sets

#endif  // TABSKETCH_TESTS_LSH_SIMILAR_SETS_H_
