#ifndef TABSKETCH_SKETCHES_LSH_ALIKE_H_
#define TABSKETCH_SKETCHES_LSH_ALIKE_H_

#include "tabsketch/aligned_sketch.h"

namespace tabsketch::internal {

// Throws the UnlikeSketches that comparing such sketches would.
inline void check_comparable(const AlignedParameters& a,
                             const AlignedParameters& b) {
  if (a != b) jaccard(AlignedSketch(a), AlignedSketch(b));
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SKETCHES_LSH_ALIKE_H_
