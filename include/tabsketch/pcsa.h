// Probabilistic counting with stochastic averaging (Flajolet and Martin):
// counts distinct keys. Order and repeats do not matter.
//
// Cost: O(n + m) for n keys and m bitmaps of 8 bytes.
// Guarantee: a relative standard error of at most about 0.65 / sqrt(m) at every
// count.

#ifndef TABSKETCH_PCSA_H_
#define TABSKETCH_PCSA_H_

#include <cstddef>
#include <cstdint>

#include "tabsketch/basic_sketch.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/binds_as.h"
#include "tabsketch/estimate.h"

namespace tabsketch {

struct PcsaParameters {
  static constexpr std::size_t kMinSize = 16;
  static constexpr std::size_t kMaxSize = std::size_t{1} << 24;

  std::size_t size = 1024;  // Bitmaps: a power of two within the limits.
  std::uint64_t seed = 0;
  HashFamily hash = HashFamily::kMixedTabulation;
  KeyKind keys = {};

  friend constexpr bool operator==(const PcsaParameters& a,
                                   const PcsaParameters& b) {
    return a.size == b.size && a.seed == b.seed && a.hash == b.hash;
  }
};

// The entries are the bitmaps.
using PcsaSketch = BasicSketch<PcsaParameters, std::uint64_t>;
using PcsaSketcher = RowSketcher<PcsaSketch>;
using PcsaStream = BasicStream<PcsaSketch>;
using PcsaBatch = RowBatch<PcsaSketch>;

// The maximum-likelihood estimate, which unlike the original formula holds for
// small sets too. O(m).
Estimate distinct_count(const PcsaSketch& sketch);

// The sketch of the union of the two sets, at the smaller of the two sizes.
// O(m). Throws UnlikeSketches if the seed or the hash family differs.
PcsaSketch merge(const PcsaSketch& a, const PcsaSketch& b);

// sketch = merge(sketch, other), with no allocation.
void merge_into(PcsaSketch& sketch, const PcsaSketch& other);

}  // namespace tabsketch

TABSKETCH_BINDS_AS(PcsaParameters, &T::size, &T::seed, &T::hash);

#endif  // TABSKETCH_PCSA_H_
