// What FastSketcher and MinHasher have in common.

#ifndef TABSKETCH_ALIGNED_SKETCHER_H_
#define TABSKETCH_ALIGNED_SKETCHER_H_

#include <cstddef>
#include <cstdint>

#include "tabsketch/aligned_sketch.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/binds_as.h"
#include "tabsketch/grouped_sketch.h"

namespace tabsketch {

struct SketchOptions {
  std::size_t size = 128;  // Slots.
  std::uint64_t seed = 0;
  HashFamily hash = HashFamily::kMixedTabulation;
};

// Has the calls of basic_sketcher.h. Order and repeats among the keys do not
// matter.
class AlignedSketcher : public RowSketcher<AlignedSketch> {
 public:
  // The sketcher whose sketches have these parameters, for a kind that is
  // known only at run time. Throws InvalidArgument on one out of range.
  explicit AlignedSketcher(const AlignedParameters& parameters)
      : RowSketcher(parameters) {}
};

using AlignedStream = BasicStream<AlignedSketch>;
using GroupedAlignedSketch = GroupedSketch<AlignedSketch>;

}  // namespace tabsketch

TABSKETCH_BINDS_AS(SketchOptions, &T::size, &T::seed);

#endif  // TABSKETCH_ALIGNED_SKETCHER_H_
