#include "tabsketch/aligned_sketcher.h"

#include <algorithm>
#include <memory>

#include "dispatch/override.h"
#include "src/hash/hash_source.h"
#include "src/sketch/aligned_tables.h"
#include "src/sketch/fast_sketch.h"
#include "src/sketch/minhash.h"
#include "src/sketch/weighted.h"

namespace tabsketch {
namespace internal {

AlignedTables::AlignedTables(const AlignedParameters& parameters)
    : family_(parameters.hash),
      block_(std::max<std::size_t>(
          1024, parameters.size *
                    (parameters.kind == AlignedKind::kMinHash ? 1 : 8))) {
  // An invalid environment is reported now, not halfway through an output.
  current_override();
  const auto [kind, size, seed] = parameters;
  if (kind == AlignedKind::kDenseOph) {
    throw InvalidArgument(
        "no sketcher makes sketches of kind aligned-oph; use an OphSketcher, "
        "densify() and aligned()");
  }
  if (kind == AlignedKind::kMinHash) {
    engine_ = std::make_unique<MinHashEngine>(size, seed);
  } else if (kind == AlignedKind::kWeighted) {
    engine_ = std::make_unique<WeightedEngine>(size, seed);
  } else if (family_ == HashFamily::kMixedTabulation) {
    engine_ = std::make_unique<FastSketchEngine>(size, seed);
  } else {
    engine_ = std::make_unique<FamilySketchEngine>(size, seed, family_);
  }
}

void AlignedTables::check_32_bit_keys() const {
  internal::check_32_bit_keys(family_);
}

}  // namespace internal

template class BasicSketcher<AlignedSketch>;
template class RowSketcher<AlignedSketch>;
template class BasicStream<AlignedSketch>;
template class RowBatch<AlignedSketch>;

}  // namespace tabsketch
