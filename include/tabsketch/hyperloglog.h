// HyperLogLog (Flajolet, Fusy, Gandouet and Meunier): counts distinct keys.
// Order and repeats do not matter.
//
// Cost: O(n + m) for n keys and m registers of one byte.
// Guarantee: a relative standard error of at most about 1.04 / sqrt(m) at every
// count.
//
// Do not pick or shard the keys by MixedTabulation64 of the sketcher's seed.
// That is the default family's own hash, so a shard reaches few registers and
// its count is far too low. Shard by another seed, or count on
// HashFamily::kAes.

#ifndef TABSKETCH_HYPERLOGLOG_H_
#define TABSKETCH_HYPERLOGLOG_H_

#include <cstddef>
#include <cstdint>

#include "tabsketch/basic_sketch.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/binds_as.h"
#include "tabsketch/estimate.h"
#include "tabsketch/grouped_sketch.h"

namespace tabsketch {

struct HyperLogLogParameters {
  static constexpr std::size_t kMinSize = 16;
  static constexpr std::size_t kMaxSize = std::size_t{1} << 24;

  std::size_t size = 4096;  // Registers: a power of two within the limits.
  std::uint64_t seed = 0;
  HashFamily hash = HashFamily::kMixedTabulation;
  KeyKind keys = {};

  friend constexpr bool operator==(const HyperLogLogParameters& a,
                                   const HyperLogLogParameters& b) {
    return a.size == b.size && a.seed == b.seed && a.hash == b.hash;
  }
};

// The entries are the registers.
using HyperLogLogSketch = BasicSketch<HyperLogLogParameters, std::uint8_t>;
using HyperLogLogSketcher = RowSketcher<HyperLogLogSketch>;
using HyperLogLogStream = BasicStream<HyperLogLogSketch>;
using HyperLogLogBatch = RowBatch<HyperLogLogSketch>;
using GroupedHyperLogLog = GroupedSketch<HyperLogLogSketch>;

// Ertl's estimator, which needs no tables and no switch of method. O(m).
Estimate distinct_count(const HyperLogLogSketch& sketch);

// The sketch of the union of the two sets, at the smaller of the two sizes.
// O(m). Throws UnlikeSketches if the seed or the hash family differs.
HyperLogLogSketch merge(const HyperLogLogSketch& a, const HyperLogLogSketch& b);

// sketch = merge(sketch, other), with no allocation.
void merge_into(HyperLogLogSketch& sketch, const HyperLogLogSketch& other);

}  // namespace tabsketch

TABSKETCH_BINDS_AS(HyperLogLogParameters, &T::size, &T::seed, &T::hash);

#endif  // TABSKETCH_HYPERLOGLOG_H_
