#include "tabsketch/hyperloglog.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "src/base/count_interval.h"
#include "src/sketch/ranks.h"

namespace tabsketch {
namespace internal {

template <>
struct Rules<HyperLogLogSketch>
    : PartitionRules<HyperLogLogSketch, RegisterRule, 0> {
  static Entry join(Entry a, Entry b) { return std::max(a, b); }

  static void check_values(std::span<const Entry> registers) {
    Entry largest = 0;
    for (const Entry entry : registers) largest = join(largest, entry);
    check_range("a register", largest, 0, max_rank(registers.size()) + 1);
  }

  template <class Visit>
  static void for_each_rank(Entry entry, const Visit& visit) {
    if (entry != 0) visit(entry - 1);
  }
};

}  // namespace internal

template class BasicSketch<HyperLogLogParameters, std::uint8_t>;
template class BasicSketcher<HyperLogLogSketch>;
template class RowSketcher<HyperLogLogSketch>;
template class BasicStream<HyperLogLogSketch>;
template class RowBatch<HyperLogLogSketch>;

namespace {

// Ertl's σ(x) = x + Σ x^(2^k) 2^(k-1), for x < 1. It stands in for the empty
// registers.
double ertl_sigma(double x) {
  double sum = x;
  double previous = -1;
  for (double weight = 1; sum != previous; weight *= 2) {
    x *= x;
    previous = sum;
    sum += x * weight;
  }
  return sum;
}

// Ertl's τ(x) = (1 - x - Σ (1 - x^(2^-k))² 2^-k) / 3. It stands in for the full
// registers.
double ertl_tau(double x) {
  if (x == 0 || x == 1) return 0;
  double sum = 1 - x;
  double previous = -1;
  for (double weight = 0.5; sum != previous; weight /= 2) {
    x = std::sqrt(x);
    previous = sum;
    sum -= (1 - x) * (1 - x) * weight;
  }
  return sum / 3;
}

}  // namespace

Estimate distinct_count(const HyperLogLogSketch& sketch) {
  std::array<std::uint32_t, 64> with_value{};
  for (const std::uint8_t entry : sketch.entries()) ++with_value[entry];
  const std::size_t seen = sketch.size() - with_value[0];
  if (seen == 0) return internal::exactly(0);

  const auto m = static_cast<double>(sketch.size());
  const int q = internal::max_rank(sketch.size());
  double sum = m * ertl_tau(1 - with_value[q + 1] / m);
  for (int value = q; value >= 1; --value) sum = (sum + with_value[value]) / 2;
  sum += m * ertl_sigma(with_value[0] / m);

  // The relative variance, which is also the relative bias of a reciprocal.
  const double variance = (3 * std::numbers::ln2 - 1) / (m - 1);
  const double scale = m * m / (2 * std::numbers::ln2 * (1 + variance));
  const double value = scale / std::max(sum, scale / internal::kMaxCount);
  return internal::count_within(value, std::sqrt(variance), seen);
}

HyperLogLogSketch merge(const HyperLogLogSketch& a,
                        const HyperLogLogSketch& b) {
  return internal::merge_counters(a, b);
}

}  // namespace tabsketch
