#include "tabsketch/pcsa.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "src/base/count_interval.h"
#include "src/sketch/ranks.h"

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

// With n keys, a bit that one key sets with chance p is clear with chance
// exp(-n p). The log-likelihood is concave in n, so bisection on its slope
// finds the maximum.
Estimate distinct_count(const PcsaSketch& sketch) {
  std::array<std::uint32_t, 64> set_bits{};
  std::size_t seen = 0;
  for (const std::uint64_t bitmap : sketch.entries()) {
    internal::Rules<PcsaSketch>::for_each_rank(bitmap, [&](int rank) {
      ++set_bits[rank];
      ++seen;
    });
  }
  if (seen == 0) return internal::exactly(0);

  const auto m = static_cast<double>(sketch.size());
  const int q = internal::max_rank(sketch.size());
  const auto slope = [&](double n) {
    double sum = 0;
    for (int rank = 0; rank <= q; ++rank) {
      const double p = std::ldexp(1 / m, -std::min(rank + 1, q));
      sum -= (m - set_bits[rank]) * p;
      if (set_bits[rank] != 0) sum += set_bits[rank] * p / std::expm1(n * p);
    }
    return sum;
  };
  auto low = static_cast<double>(seen);
  double high = internal::kMaxCount;
  while (high > low * (1 + 1e-9)) {
    const double middle = std::sqrt(low * high);
    (slope(middle) >= 0 ? low : high) = middle;
  }
  return internal::count_within(low, 0.65 / std::sqrt(m), seen);
}

PcsaSketch merge(const PcsaSketch& a, const PcsaSketch& b) {
  return internal::merge_counters(a, b);
}

}  // namespace tabsketch
