#include "tabsketch/oph.h"

#include <algorithm>

#include "src/base/count_interval.h"
#include "src/base/interval.h"
#include "src/sketch/chance_matches.h"
#include "src/sketch/partition.h"

namespace tabsketch {
namespace internal {

template <>
struct Rules<OphSketch> : PartitionRules<OphSketch, BinRule, kEmptySlot> {
  static Entry join(Entry a, Entry b) { return std::min(a, b); }
};

}  // namespace internal

template class BasicSketch<OphParameters, std::uint32_t>;
template class BasicSketcher<OphSketch>;
template class RowSketcher<OphSketch>;
template class BasicStream<OphSketch>;
template class RowBatch<OphSketch>;

Estimate jaccard(const OphSketch& a, const OphSketch& b) {
  internal::check_alike(a.parameters(), b.parameters());
  if (a.empty() || b.empty()) return internal::exactly(a.empty() == b.empty());
  const auto x = a.entries();
  const auto y = b.entries();
  std::uint32_t equal = 0;
  std::uint32_t both_empty = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    equal += x[j] == y[j] ? 1 : 0;
    both_empty += (x[j] & y[j]) == kEmptySlot ? 1 : 0;
  }
  return internal::allowing_for(
      internal::chance_of_large_sets(x, y),
      internal::proportion(equal - both_empty, x.size() - both_empty));
}

OphSketch merge(const OphSketch& a, const OphSketch& b) {
  OphSketch both = a;
  merge_into(both, b);
  return both;
}

void merge_into(OphSketch& sketch, const OphSketch& other) {
  using internal::SketchAccess;
  SketchAccess::parameters(sketch) =
      internal::joined(sketch.parameters(), other.parameters());
  internal::Rules<OphSketch>::join_rows(SketchAccess::entries(sketch),
                                        other.entries().data());
}

}  // namespace tabsketch
