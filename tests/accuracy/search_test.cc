#include "bench/accuracy/coverage.h"
#include "bench/accuracy/statistics.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::accuracy {
namespace {

bool reaches(const std::vector<double>& outcomes, double chance) {
  const Summary summary(outcomes, chance);
  return summary.mean >=
         chance - kStandardErrors * binomial_deviation(chance, summary.trials);
}

TEST(AccuracyNeighborSearch, FindsASetAtJ1AsOftenAsAsked) {
  for (const SetPair& sets : {SetPair(1, 8, 1), SetPair(100, 800, 100)}) {
    const auto found = [&](double success) {
      return run_trials(400, [&](std::uint64_t seed) {
        NeighborSearch search(
            {.sets = 10000, .success = success, .seed = seed});
        search.insert(sets.a);
        return search.query(sets.b) ? 1.0 : 0.0;
      });
    };
    EXPECT_TRUE(reaches(found(0.99), 0.99));
    // The control: the paper's one repetition has only a constant chance.
    const NeighborPlan once({.sets = 10000, .success = 0.01});
    ASSERT_EQ(once.repetitions, 1U);
    EXPECT_TRUE(reaches(found(0.01), once.success));
    EXPECT_FALSE(reaches(found(0.01), 0.99));
  }
}

TEST(AccuracyDenseOph, BandsAndBitsHaveTheSimilarityOfTheSets) {
  for (const SetPair& sets : {SetPair(4, 32, 4), SetPair(200, 1600, 200)}) {
    std::vector<double> candidates;
    std::vector<double> undensified;
    Coverage coverage;
    double recall = 0;
    const auto estimates = run_trials(2000, [&](std::uint64_t seed) {
      const OphSketcher sketcher({128, seed});
      const OphSketch x = sketcher.sketch(sets.a);
      const OphSketch y = sketcher.sketch(sets.b);
      const AlignedSketch a = aligned(densify(x));
      const AlignedSketch b = aligned(densify(y));
      const LshPlan plan(a.parameters());
      recall = plan.recall();
      candidates.push_back(plan.are_candidates(a, b) ? 1 : 0);
      undensified.push_back(
          jaccard(BBitSignature({a.parameters(), x.entries()}, 4),
                  BBitSignature({a.parameters(), y.entries()}, 4))
              .value);
      const Estimate estimate =
          jaccard(BBitSignature(a, 4), BBitSignature(b, 4));
      coverage.add(estimate, 0.8);
      return estimate.value;
    });
    // Borrowing can add as much variance again.
    const double deviation =
        binomial_deviation(0.8 + 0.2 / 16, 128 / 2.0) / (1 - 1.0 / 16);
    const Summary summary(estimates, 0.8);
    EXPECT_TRUE(summary.is_unbiased(deviation)) << summary.mean;
    EXPECT_TRUE(summary.is_as_tight_as(deviation)) << summary.rmse;
    EXPECT_GE(
        coverage.share(),
        0.95 - kStandardErrors * binomial_deviation(0.95, summary.trials));
    EXPECT_TRUE(reaches(candidates, recall))
        << Summary(candidates, recall).mean << " of " << recall;
    // The control: empty bins that are left as they are count as matches.
    EXPECT_EQ(Summary(undensified, 0.8).is_unbiased(deviation),
              sets.either > 1000);
  }
}

}  // namespace
}  // namespace tabsketch::accuracy
