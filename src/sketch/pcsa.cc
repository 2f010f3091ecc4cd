#include "tabsketch/pcsa.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "src/base/count_interval.h"
#include "src/sketch/rank_census.h"

namespace tabsketch {
namespace internal {

template <>
struct Rules<PcsaSketch> : PartitionRules<PcsaSketch, BitmapRule, 0> {
  static Entry join(Entry a, Entry b) { return a | b; }

  static void check_values(std::span<const Entry> bitmaps) {
    Entry in_any = 0;
    for (const Entry bitmap : bitmaps) in_any |= bitmap;
    check_range("a bitmap's width", std::bit_width(in_any), 0,
                max_rank(bitmaps.size()) + 1);
  }

  template <class Visit>
  static void for_each_rank(Entry bitmap, const Visit& visit) {
    for (; bitmap != 0; bitmap &= bitmap - 1) visit(std::countr_zero(bitmap));
  }
};

}  // namespace internal

template class BasicSketch<PcsaParameters, std::uint64_t>;
template class BasicSketcher<PcsaSketch>;
template class RowSketcher<PcsaSketch>;
template class BasicStream<PcsaSketch>;
template class RowBatch<PcsaSketch>;

Estimate distinct_count(const PcsaSketch& sketch) {
  internal::RankCensus census(sketch.size());
  for (const std::uint64_t bitmap : sketch.entries()) census.add(bitmap, 0, 1);
  if (census.seen() == 0) return internal::exactly(0);
  return internal::count_within(
      census.likeliest_count(),
      0.65 / std::sqrt(static_cast<double>(sketch.size())), census.seen());
}

PcsaSketch merge(const PcsaSketch& a, const PcsaSketch& b) {
  return internal::merge_counters(a, b);
}

void merge_into(PcsaSketch& sketch, const PcsaSketch& other) {
  internal::merge_counter_into(sketch, other);
}

}  // namespace tabsketch
