// Slots of different keys can be equal by chance, since they have only 32 bits.
// An interval for a share of equal slots must reach that much lower.

#ifndef TABSKETCH_SRC_SKETCH_CHANCE_MATCHES_H_
#define TABSKETCH_SRC_SKETCH_CHANCE_MATCHES_H_

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

#include "src/base/interval.h"
#include "tabsketch/aligned_sketch.h"
#include "tabsketch/estimate.h"

namespace tabsketch::internal {

// The most that the chance can be for small sets, from a slot's random bits. In
// the fast sketch the number of the round takes up some of the 32.
inline double chance_of_small_sets(const AlignedParameters& parameters) {
  if (parameters.kind == AlignedKind::kWeighted) return 0x1p-20;
  if (parameters.kind != AlignedKind::kFast) return 0x1p-32;
  return static_cast<double>(std::bit_floor(parameters.size)) * 0x1p-30;
}

// In a large set each slot is a minimum of many, so it is small and close to
// geometric. Two such numbers are equal with a chance of 1 / (1 + the sum of
// their means). Three standard errors are allowed for the means' own error.
inline double chance_from_means(double sum_of_means, std::size_t samples) {
  return (1 + 3 / std::sqrt(static_cast<double>(samples))) / (1 + sum_of_means);
}

inline double chance_of_large_sets(std::span<const std::uint32_t> a,
                                   std::span<const std::uint32_t> b) {
  // Beyond this, one comparison in 50 would have a chance match only if the
  // first slots were 40 times their mean.
  if (std::uint64_t{a[0]} + b[0] > 2000 * a.size()) return 0;
  const std::size_t samples = std::min<std::size_t>(a.size(), 256);
  std::uint64_t sum = 0;
  for (std::size_t j = 0; j < samples; ++j) sum += std::uint64_t{a[j]} + b[j];
  return chance_from_means(
      static_cast<double>(sum) / static_cast<double>(samples), samples);
}

// The share of equal slots in two aligned sketches. Borrowed slots repeat each
// other, which can double the variance. In a small sketch two keys also share a
// bin too often to ignore, and a third of the slots is what allows for that.
inline Estimate share_of_slots(const AlignedParameters& parameters,
                               std::size_t equal) {
  if (parameters.kind != AlignedKind::kDenseOph)
    return proportion(equal, parameters.size);
  return proportion_worth(equal, parameters.size,
                          std::ceil(static_cast<double>(parameters.size) /
                                    (parameters.size < 32 ? 3 : 2)));
}

// J is (the share - chance) / (1 - chance). Only the low end moves, and by up
// to a factor of 1 - chance further, which spares a division.
inline Estimate allowing_for(double chance, Estimate share) {
  share.low = std::max(0.0, share.low - chance);
  return share;
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_CHANCE_MATCHES_H_
