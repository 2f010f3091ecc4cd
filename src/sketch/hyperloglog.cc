#include "src/sketch/hyperloglog.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "src/base/count_interval.h"

namespace tabsketch {

template class BasicSketch<HyperLogLogParameters, std::uint8_t>;
template class BasicSketcher<HyperLogLogSketch>;
template class RowSketcher<HyperLogLogSketch>;
template class BasicStream<HyperLogLogSketch>;
template class RowBatch<HyperLogLogSketch>;

namespace internal {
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

HyperLogLogEstimator::HyperLogLogEstimator(std::size_t size) : size_(size) {
  const auto m = static_cast<double>(size);
  variance_ = (3 * std::numbers::ln2 - 1) / (m - 1);
  scale_ = m * m / (2 * std::numbers::ln2 * (1 + variance_));
}

Estimate HyperLogLogEstimator::of_row(std::span<const std::uint8_t> registers) {
  const RegisterTally tally = tally_of(registers);
  if (tally[0] == size_) return exactly(0);
  return count_within(of_tally(tally), std::sqrt(variance_), size_ - tally[0]);
}

double HyperLogLogEstimator::of_list(RegisterList list) {
  // Up to 2^24 of these powers add up without rounding, and so in any order.
  static constexpr auto kPowers = [] {
    std::array<double, 64> powers{};
    for (std::size_t value = 1; value < powers.size(); ++value) {
      powers[value] = value < 30 ? 1.0 / (1 << value)
                                 : std::numeric_limits<double>::infinity();
    }
    return powers;
  }();
  double sum = 0;
  std::size_t seen = 0;
  for (const std::uint32_t item : list) {
    sum += kPowers[item & 63];
    seen += item != 0 ? 1 : 0;
  }
  if (seen == 0) return 0;
  if (std::isfinite(sum)) return of_sum(sum, seen);
  RegisterTally tally{};
  for (const std::uint32_t item : list) ++tally[item & 63];
  tally[0] = size_ - seen;
  return of_tally(tally);
}

double HyperLogLogEstimator::of_tally(const RegisterTally& tally) {
  const auto m = static_cast<double>(size_);
  const int q = max_rank(size_);
  double sum = m * ertl_tau(1 - tally[q + 1] / m);
  for (int value = q; value >= 1; --value) sum = (sum + tally[value]) / 2;
  return of_sum(sum, size_ - tally[0]);
}

double HyperLogLogEstimator::of_sum(double sum, std::size_t seen) {
  double uncached = 0;
  double& of_empty = seen < of_empty_.size() ? of_empty_[seen] : uncached;
  if (of_empty == 0) {
    const auto m = static_cast<double>(size_);
    of_empty = m * ertl_sigma(static_cast<double>(size_ - seen) / m);
  }
  return std::max(scale_ / std::max(sum + of_empty, scale_ / kMaxCount),
                  static_cast<double>(seen));
}

}  // namespace internal

Estimate distinct_count(const HyperLogLogSketch& sketch) {
  return internal::HyperLogLogEstimator(sketch.size()).of_row(sketch.entries());
}

HyperLogLogSketch merge(const HyperLogLogSketch& a,
                        const HyperLogLogSketch& b) {
  return internal::merge_counters(a, b);
}

void merge_into(HyperLogLogSketch& sketch, const HyperLogLogSketch& other) {
  internal::merge_counter_into(sketch, other);
}

}  // namespace tabsketch
