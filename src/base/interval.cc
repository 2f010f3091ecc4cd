#include "src/base/interval.h"

#include <algorithm>
#include <cmath>

namespace tabsketch::internal {
namespace {

// Wilson's score bound with the continuity correction. Without the correction
// the coverage falls to 84% where about 0.18 hits are expected.
double lower_bound(double hits, double trials) {
  if (hits == 0) return 0;
  constexpr double kZ = 1.959963984540054;
  const double corrected = hits - 0.5;
  const double spread =
      kZ * std::sqrt(corrected * (trials - corrected) / trials + kZ * kZ / 4);
  return std::max(0.0, (corrected + kZ * kZ / 2 - spread) / (trials + kZ * kZ));
}

}  // namespace

Estimate proportion(std::size_t hits, std::size_t trials) {
  const auto x = static_cast<double>(hits);
  const auto n = static_cast<double>(trials);
  return {x / n, lower_bound(x, n), 1 - lower_bound(n - x, n)};
}

Estimate proportion_worth(std::size_t hits, std::size_t trials, double worth) {
  const auto n = static_cast<double>(trials);
  const double x = static_cast<double>(hits) * worth / n;
  return {static_cast<double>(hits) / n, lower_bound(std::floor(x), worth),
          1 - lower_bound(worth - std::ceil(x), worth)};
}

}  // namespace tabsketch::internal
