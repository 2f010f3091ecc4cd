// UltraLogLog (Ertl): counts distinct keys, as HyperLogLog does, with about
// half the registers for the same error. Order and repeats do not matter.
//
// Cost: O(n + m) for n keys and m registers of one byte.
// Guarantee: a relative standard error of at most about 0.761 / sqrt(m) at
// every count. The warning in hyperloglog.h about sharded keys holds here too.

#ifndef TABSKETCH_ULTRALOGLOG_H_
#define TABSKETCH_ULTRALOGLOG_H_

#include <cstddef>
#include <cstdint>

#include "tabsketch/basic_sketch.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/estimate.h"
#include "tabsketch/hyperloglog.h"

namespace tabsketch {

struct UltraLogLogParameters {
  static constexpr std::size_t kMinSize = HyperLogLogParameters::kMinSize;
  static constexpr std::size_t kMaxSize = HyperLogLogParameters::kMaxSize;

  std::size_t size = 4096;  // Registers: a power of two within the limits.
  std::uint64_t seed = 0;
  HashFamily hash = HashFamily::kMixedTabulation;
  KeyKind keys = {};

  friend constexpr bool operator==(const UltraLogLogParameters& a,
                                   const UltraLogLogParameters& b) {
    return a.size == b.size && a.seed == b.seed && a.hash == b.hash;
  }
};

// The entries are the registers. The top six bits of one are HyperLogLog's
// register, and the low two say whether the two ranks below it were seen.
using UltraLogLogSketch = BasicSketch<UltraLogLogParameters, std::uint8_t>;
using UltraLogLogSketcher = RowSketcher<UltraLogLogSketch>;
using UltraLogLogStream = BasicStream<UltraLogLogSketch>;
using UltraLogLogBatch = RowBatch<UltraLogLogSketch>;
using GroupedUltraLogLog = GroupedSketch<UltraLogLogSketch>;

// The maximum-likelihood estimate, corrected for its bias. O(m).
Estimate distinct_count(const UltraLogLogSketch& sketch);

// The sketch of the union of the two sets, at the smaller of the two sizes.
// O(m). Throws UnlikeSketches if the seed or the hash family differs.
UltraLogLogSketch merge(const UltraLogLogSketch& a, const UltraLogLogSketch& b);

// sketch = merge(sketch, other), with no allocation.
void merge_into(UltraLogLogSketch& sketch, const UltraLogLogSketch& other);

// The HyperLogLog sketch of the same keys, with the same parameters. O(m).
HyperLogLogSketch hyperloglog(const UltraLogLogSketch& sketch);

}  // namespace tabsketch

#endif  // TABSKETCH_ULTRALOGLOG_H_
