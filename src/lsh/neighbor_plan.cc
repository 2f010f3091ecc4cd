// Only the four basic operations are used, so that no maths library has a say
// in a plan. A margin keeps a quotient that is whole in decimal from rounding
// up.

#include <algorithm>
#include <cmath>
#include <string>

#include "tabsketch/error.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/neighbor_search.h"

namespace tabsketch {
namespace {

constexpr double kPlanMargin = 1e-9;

double whole_above(double x) { return std::ceil(x - kPlanMargin); }

double power_of(double base, std::size_t exponent) {
  double result = 1;
  for (; exponent != 0; exponent /= 2, base *= base) {
    if (exponent % 2 == 1) result *= base;
  }
  return result;
}

// A little above exp(-x), for x from 0 to 1000.
double decay(double x) {
  constexpr std::size_t kSteps = std::size_t{1} << 24;
  return 1 / power_of(1 + x / kSteps, kSteps);
}

// Pr[Y > 0] >= E[Y]² / E[Y²] for the number Y of bands that agree, with the
// moments of Lemmas 2 and 7 before the paper rounds them to constants.
double chance_of_a_band(double j, const NeighborPlan& plan) {
  const auto k = static_cast<double>(plan.rows);
  const auto l = static_cast<double>(plan.bands);
  const auto t = static_cast<double>(plan.size);
  double mean = l;
  for (std::size_t i = 0; i < plan.rows; ++i) {
    const auto drawn = static_cast<double>(i);
    mean *= (j * t - drawn) / (t - drawn);
  }
  const double one = power_of(j, plan.rows);
  const double two = one * one * power_of(1 + k * (1 - j) / (j * t), plan.rows);
  return mean * mean / (l * one + l * (l - 1) * two);
}

std::size_t within(double value, std::size_t most, const char* what) {
  if (value <= static_cast<double>(most))
    return static_cast<std::size_t>(value);
  throw InvalidArgument(
      "the search would need more than " + std::to_string(most) + " " + what +
      "; move j1 and j2 apart, or ask for fewer sets or less success");
}

}  // namespace

NeighborPlan::NeighborPlan(const NeighborOptions& options) {
  const double j1 = options.j1;
  const double j2 = options.j2;
  if (!(j2 > 0 && j2 + 0.1 <= j1 + kPlanMargin && j1 < 1)) {
    throw InvalidArgument(
        "j1 is " + std::to_string(j1) + " and j2 is " + std::to_string(j2) +
        ", but they must lie between 0 and 1, with j1 at least 0.1 above j2");
  }
  if (!(options.success > 0 && options.success < 1)) {
    throw InvalidArgument("success is " + std::to_string(options.success) +
                          ", but must be above 0 and below 1");
  }
  const auto n = static_cast<double>(options.sets);
  for (rows = 1; n * power_of(j2, rows) > 1 + kPlanMargin;) ++rows;
  const auto k = static_cast<double>(rows);
  bands = within(whole_above(1 / power_of(j1, rows)), kMaxTotalBands, "bands");
  size = within(k * whole_above(1 + k * (1 / j1 - 1)), FastSketcher::kMaxSize,
                "slots");

  // Lemma 5: Separate passes a set at j2 once in n, and fails one at j1 rarely.
  const double delta = (j1 - j2) / 2;
  gamma = (j1 + j2) / 2;
  r = within(whole_above(8 / power_of(delta, 3)), FastSketcher::kMaxSize,
             "slots");
  const auto lost_by = [&](std::size_t start) {
    return decay(delta * delta * static_cast<double>(start) / 2) /
           (1 - decay(delta * delta / 2));
  };
  while (lost_by(r) > (1 - options.success) / 2) {
    r = within(1.25 * static_cast<double>(r), FastSketcher::kMaxSize, "slots");
  }
  for (separation_size = r;
       n * decay(2 * delta * delta * static_cast<double>(separation_size)) >
       1;) {
    separation_size = within(1.25 * static_cast<double>(separation_size),
                             FastSketcher::kMaxSize, "slots");
  }

  const double miss = 1 - chance_of_a_band(j1, *this);
  while (success < options.success) {
    within(static_cast<double>(++repetitions * bands), kMaxTotalBands, "bands");
    success = 1 - power_of(miss, repetitions) - lost_by(r);
  }
}

}  // namespace tabsketch
