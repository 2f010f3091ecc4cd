// Seeded trials and their summaries. The short tests and the long runs behind
// docs/accuracy.md share this folder's experiments.

#ifndef TABSKETCH_BENCH_ACCURACY_STATISTICS_H_
#define TABSKETCH_BENCH_ACCURACY_STATISTICS_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace tabsketch::accuracy {

// A check allows this many standard errors. A sound sketch then fails one in
// 16,000 checks.
inline constexpr double kStandardErrors = 4;

// experiment(seed) for the seeds 0 to trials - 1.
template <class Experiment>
std::vector<double> run_trials(std::size_t trials,
                               const Experiment& experiment) {
  std::vector<double> results(trials);
  for (std::size_t seed = 0; seed < trials; ++seed) {
    results[seed] = experiment(std::uint64_t{seed});
  }
  return results;
}

struct Summary {
  Summary(const std::vector<double>& estimates, double true_value)
      : truth(true_value),
        trials(static_cast<double>(estimates.size())),
        mean(std::accumulate(estimates.begin(), estimates.end(), 0.0) /
             trials) {
    double squares = 0;
    for (const double estimate : estimates) {
      squares += (estimate - truth) * (estimate - truth);
      worst = std::max(worst, std::abs(estimate - truth));
    }
    rmse = std::sqrt(squares / trials);
  }

  // The tolerances come from the deviation that theory predicts, not from the
  // one seen, so that a wild estimator cannot excuse itself.
  bool is_unbiased(double deviation) const {
    return std::abs(mean - truth) <=
           kStandardErrors * deviation / std::sqrt(trials);
  }
  bool is_as_tight_as(double deviation) const {
    return rmse <= deviation * (1 + kStandardErrors / std::sqrt(2 * trials));
  }
  // A normal error passes 5.5 deviations once in 26 million trials.
  bool has_no_outlier(double deviation) const {
    return worst <= 5.5 * deviation;
  }

  double truth;
  double trials;
  double mean;
  double rmse = 0;
  double worst = 0;
};

// Of the share of hits in n independent trials.
inline double binomial_deviation(double p, double n) {
  return std::sqrt(p * (1 - p) / n);
}

}  // namespace tabsketch::accuracy

#endif  // TABSKETCH_BENCH_ACCURACY_STATISTICS_H_
