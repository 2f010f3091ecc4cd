#ifndef TABSKETCH_MINHASH_H_
#define TABSKETCH_MINHASH_H_

#include <cstddef>

#include "tabsketch/aligned_sketcher.h"

namespace tabsketch {

// k×MinHash: slot j is the minimum of twisted tabulation function j. The first
// slots of a larger sketch are the smaller sketch of the same seed.
//
// Cost: O(n k) for n keys and k slots, and 10 KiB of tables per slot.
// Guarantee: each slot's minwise bias is O(log² u / Σ) for every set size,
// where u is the number of possible keys and Σ that of characters. The
// functions share a twister, so the slots are not independent; the measured
// error is that of independent ones (docs/accuracy.md).
class MinHasher : public AlignedSketcher {
 public:
  static constexpr std::size_t kMaxSize = 16384;

  // Throws InvalidArgument unless 1 <= options.size <= kMaxSize and
  // options.hash is the default.
  explicit MinHasher(const SketchOptions& options = {})
      : AlignedSketcher({AlignedKind::kMinHash, options.size, options.seed,
                         options.hash}) {}
};

}  // namespace tabsketch

#endif  // TABSKETCH_MINHASH_H_
