#include "bench/accuracy/coverage.h"
#include "bench/accuracy/statistics.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::accuracy {
namespace {

struct WeightedPair {
  std::vector<double> a;
  std::vector<double> b;

  double similarity() const {
    double least = 0;
    double most = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
      least += std::min(a[i], b[i]);
      most += std::max(a[i], b[i]);
    }
    return least / most;
  }

  WeightedPair times(double scale) const {
    WeightedPair scaled = *this;
    for (double& weight : scaled.a) weight *= scale;
    for (double& weight : scaled.b) weight *= scale;
    return scaled;
  }
};

// One key, a few across the borders of bands, and one heavy key beside many
// light ones that weigh as much together.
std::vector<WeightedPair> weighted_pairs() {
  WeightedPair skewed{std::vector<double>(301, 0.01),
                      std::vector<double>(301, 0.002)};
  skewed.a[0] = 1;
  skewed.b[0] = 3;
  return {{{1}, {0.3}}, {{3.9, 0.2, 0, 7}, {4.1, 1, 2, 0.5}}, skewed};
}

TEST(AccuracyWeighted, IsUnbiasedAtEveryScale) {
  constexpr std::size_t kSize = 64;
  constexpr std::size_t kTrials = 1500;
  for (const double scale : {1e-30, 1e-9, 1.0, 12345.0, 1e30}) {
    for (const WeightedPair& unscaled : weighted_pairs()) {
      const WeightedPair pair = unscaled.times(scale);
      const Keys keys = interval(0, pair.a.size());
      const double truth = pair.similarity();
      Coverage coverage;
      std::vector<double> one_bit;
      std::vector<double> unweighted;
      const auto estimates = run_trials(kTrials, [&](std::uint64_t seed) {
        const WeightedSketcher sketcher({kSize, seed});
        const AlignedSketch a = sketcher.sketch(keys, pair.a);
        const AlignedSketch b = sketcher.sketch(keys, pair.b);
        coverage.add(jaccard(a, b), truth);
        one_bit.push_back(1 - std::popcount(BBitSignature(a, 1).words()[0] ^
                                            BBitSignature(b, 1).words()[0]) /
                                  64.0);
        if (scale == 1)
          unweighted.push_back(jaccard(a, sketcher.sketch(keys)).value);
        return jaccard(a, b).value;
      });
      const Summary summary(estimates, truth);
      const double deviation = binomial_deviation(truth, kSize);
      SCOPED_TRACE(testing::Message() << scale << ", " << keys.size()
                                      << " keys, " << summary.mean);
      EXPECT_TRUE(summary.is_unbiased(deviation));
      EXPECT_TRUE(summary.is_as_tight_as(deviation));
      EXPECT_GE(coverage.share(), 0.93);
      const double agree = (1 + truth) / 2;
      EXPECT_TRUE(Summary(one_bit, agree)
                      .is_unbiased(binomial_deviation(agree, kSize)));
      // The control: a sketch that ignores the second set's weights.
      if (scale == 1) {
        EXPECT_FALSE(Summary(unweighted, truth).is_unbiased(deviation));
      }
    }
  }
}

}  // namespace
}  // namespace tabsketch::accuracy
