// 95% intervals for counts; src/base/interval.h has the one for proportions.

#ifndef TABSKETCH_SRC_BASE_COUNT_INTERVAL_H_
#define TABSKETCH_SRC_BASE_COUNT_INTERVAL_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "tabsketch/estimate.h"

namespace tabsketch::internal {

// The normal distribution's 97.5th percentile.
inline constexpr double kZ95 = 1.959963984540054;

template <class Number>
Estimate exactly(Number number) {
  const auto value = static_cast<double>(number);
  return {value, value, value};
}

// The truth is an integer of at least `seen`. Rounding outwards matters for
// small counts, where one collision outweighs the standard error.
inline Estimate count_between(double value, double low, double high,
                              std::size_t seen) {
  const auto least = static_cast<double>(seen);
  value = std::max(value, least);
  return {value, std::clamp(std::floor(low), least, value),
          std::max(std::ceil(high), value)};
}

// For an estimate whose logarithm is normal with this standard deviation.
inline Estimate count_within(double value, double deviation, std::size_t seen) {
  const double factor = std::exp(kZ95 * deviation);
  return count_between(value, value / factor, value * factor, seen);
}

// The quantile of Gamma(shape) at the normal deviate z (Wilson and Hilferty).
inline double gamma_quantile(double shape, double z) {
  if (shape == 0) return 0;
  const double root = 1 - 1 / (9 * shape) + z / (3 * std::sqrt(shape));
  return shape * root * root * root;
}

// The share of all 64-bit hashes that are at most this one.
inline double share_up_to(std::uint64_t hash) {
  return (static_cast<double>(hash) + 1) * 0x1p-64;
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_BASE_COUNT_INTERVAL_H_
