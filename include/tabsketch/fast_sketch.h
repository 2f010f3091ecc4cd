#ifndef TABSKETCH_FAST_SKETCH_H_
#define TABSKETCH_FAST_SKETCH_H_

#include <cstddef>

#include "tabsketch/aligned_sketcher.h"

namespace tabsketch {

// The Fast Similarity Sketch of Dahlgaard, Knudsen and Thorup. This is the
// sketch to use unless you need another.
//
// Cost: O(n + t log t) expected for n keys and t slots, however they repeat.
// Guarantee: under a random hash it is unbiased, and at least as concentrated
// as MinHash at every n. HashFamily says how far each family stands in for one.
class FastSketcher : public AlignedSketcher {
 public:
  static constexpr std::size_t kMaxSize = 65536;

  // Throws InvalidArgument unless 1 <= options.size <= kMaxSize, or if
  // options.hash is kPolynomial.
  explicit FastSketcher(const SketchOptions& options = {})
      : AlignedSketcher(
            {AlignedKind::kFast, options.size, options.seed, options.hash}) {}
};

}  // namespace tabsketch

#endif  // TABSKETCH_FAST_SKETCH_H_
