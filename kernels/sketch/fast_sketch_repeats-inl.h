// The number of rounds depends on the distinct keys, but a round hashes every
// key. So many copies of a few keys would cost as many rounds as the few, times
// as many as the copies. Round 0 shows when that is about to happen, and the
// other rounds then run on one of each key. That keeps the cost O(n + t log t).

#ifndef TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_REPEATS_INL_H_
#define TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_REPEATS_INL_H_

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/hash/distinct_keys.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/fast_sketch.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// Whether round 0 left more bins open than half as many distinct keys would.
// That is size × exp(-x) for x = count / 2 size, bounded here from above.
HWY_INLINE bool has_many_repeats(std::size_t open, std::size_t count,
                                 std::size_t size) {
  const double x = static_cast<double>(count) / static_cast<double>(2 * size);
  return static_cast<double>(open) * (1 + x + x * x / 2) >
         static_cast<double>(size);
}

// run(keys, stop_at_repeats) sketches the keys and returns true. Or, if told
// to, it returns false once it finds that it has_many_repeats().
template <class Key, class Run>
HWY_INLINE void without_repeats(const FastSketchShape& shape, const Key* keys,
                                std::size_t count, const Run& run) {
  const std::span all(keys, count);
  if (count == 0 || run(all, true)) return;
  const std::vector<Key> distinct = distinct_keys(all, shape.salt);
  run(std::span(distinct), false);
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_REPEATS_INL_H_
