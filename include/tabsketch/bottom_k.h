// Bottom-k: the k smallest distinct hashes of a set, which are a uniform sample
// of it. Order and repeats do not matter.
//
// Cost: O(n + k log n) expected for n keys, and at most 8 k bytes. On the
// polynomial family a key costs O(log² degree).
// Guarantee: every estimate is exact while the union has fewer than k keys.

#ifndef TABSKETCH_BOTTOM_K_H_
#define TABSKETCH_BOTTOM_K_H_

#include <cstddef>
#include <cstdint>

#include "tabsketch/basic_sketch.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/binds_as.h"
#include "tabsketch/estimate.h"

namespace tabsketch {

struct BottomKParameters {
  static constexpr std::size_t kMaxSize = std::size_t{1} << 24;

  std::size_t size = 1024;  // k, from 1 to kMaxSize.
  std::uint64_t seed = 0;
  HashFamily hash = HashFamily::kMixedTabulation;
  // Only for HashFamily::kPolynomial, and below 2^20. 0 stands for
  // max(2 k, 32) - 1. That has the order, k loglog(1/ε) + log(1/ε), which makes
  // the family k-min-wise, but not the proof's constant of over a thousand.
  std::size_t degree = 0;
  KeyKind keys = {};

  friend constexpr bool operator==(const BottomKParameters& a,
                                   const BottomKParameters& b) {
    return a.size == b.size && a.seed == b.seed && a.hash == b.hash &&
           a.degree == b.degree;
  }
};

// The entries are the hashes, in increasing order.
using BottomKSketch = BasicSketch<BottomKParameters, std::uint64_t>;
using BottomKSketcher = BasicSketcher<BottomKSketch>;
using BottomKStream = BasicStream<BottomKSketch>;

// |A|, in O(1), with a relative standard error of 1 / sqrt(k - 2).
Estimate distinct_count(const BottomKSketch& sketch);

// The functions below take O(k), and throw UnlikeSketches if the parameters
// differ.

// The share of the union's k smallest hashes that lie in both sets. Unbiased.
// J(∅, A) = 0 and J(∅, ∅) = 1.
Estimate jaccard(const BottomKSketch& a, const BottomKSketch& b);

// |A ∩ B| / |A|, which is 1 for an empty A. If A is over k times smaller than
// B, the sample may miss it: the value is then 0 and the interval [0, 1].
Estimate containment(const BottomKSketch& a, const BottomKSketch& b);

// |A ∩ B| and |A \ B|.
Estimate intersection_size(const BottomKSketch& a, const BottomKSketch& b);
Estimate difference_size(const BottomKSketch& a, const BottomKSketch& b);

// The sketch of the union of the two sets.
BottomKSketch merge(const BottomKSketch& a, const BottomKSketch& b);

}  // namespace tabsketch

TABSKETCH_BINDS_AS(BottomKParameters, &T::size, &T::seed, &T::hash, &T::degree);

#endif  // TABSKETCH_BOTTOM_K_H_
