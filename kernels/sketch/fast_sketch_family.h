// The Fast Similarity Sketch on any family but the default, whose tables have a
// kernel of their own. Round 0 reduces H(x, 0) by SlotRule. Rounds 2i - 1 and
// 2i take their w from the low and the high half of H(x, i).

#ifndef TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FAMILY_H_
#define TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FAMILY_H_

#include <cstdint>
#include <string>

#include "kernels/hash/hash_run.h"
#include "kernels/sketch/fast_sketch.h"

namespace tabsketch::internal {

struct FamilySketchTables : FastSketchShape {
  const KeyHashes* family;
};

// Lowers the `size` slots in `out` to the sketch of their set and the keys.
struct FamilySketchKernel {
  using Tables = FamilySketchTables;
  using In = std::uint64_t;
  using Out = std::uint32_t;

  static std::string name() { return "fast_sketch_family"; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_FAMILY_H_
