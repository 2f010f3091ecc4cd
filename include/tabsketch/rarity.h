// α-rarity of a whole stream (Datar and Muthukrishnan): the share of its
// distinct keys that occur exactly α times. Repeats matter; order does not.
//
// Cost: as bottom-k, with 16 k bytes.
// Guarantee: unbiased, and exact while there are fewer than k distinct keys.

#ifndef TABSKETCH_RARITY_H_
#define TABSKETCH_RARITY_H_

#include <cstddef>
#include <cstdint>

#include "tabsketch/basic_sketch.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/estimate.h"

namespace tabsketch {

struct CountedHash {
  std::uint64_t hash = 0;
  std::uint64_t count = 0;  // Occurrences; it stops at 2^64 - 1.

  friend bool operator==(const CountedHash&, const CountedHash&) = default;
};

// The entries are the k smallest hashes, in increasing order.
using RaritySketch = BasicSketch<BottomKParameters, CountedHash>;
using RaritySketcher = BasicSketcher<RaritySketch>;
using RarityStream = BasicStream<RaritySketch>;

// O(k). It is 0 for an empty stream. Throws InvalidArgument if alpha is 0.
Estimate rarity(const RaritySketch& sketch, std::uint64_t alpha);

// The bottom-k sketch of the same keys, for its estimators. O(k).
BottomKSketch bottom_k(const RaritySketch& sketch);

// The sketch of one stream followed by the other: counts add up. O(k). Throws
// UnlikeSketches if the parameters differ.
RaritySketch merge(const RaritySketch& a, const RaritySketch& b);

}  // namespace tabsketch

#endif  // TABSKETCH_RARITY_H_
