#include "bench/accuracy/coverage.h"
#include "bench/accuracy/statistics.h"
#include "tests/accuracy/listing.h"
#include "tests/accuracy/walks.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::accuracy {
namespace {

void expect_covers(const Coverage& coverage, const std::string& what) {
  EXPECT_GE(coverage.share(), 0.93) << what;
  EXPECT_EQ(coverage.malformed, 0U) << what;
}

bool covers_at_half_width(const Coverage& coverage) {
  return coverage.covered_at_half_width >= 0.93 * coverage.trials;
}

TEST(AccuracyCoverage, IntervalsOverSetsHoldTheTruth) {
  for (const auto& [name, table] : set_coverage(40000, 64, 1500)) {
    SCOPED_TRACE(name);
    for (const auto& [estimator, coverage] : table) {
      expect_covers(coverage, estimator);
      if (name == "huge") {
        EXPECT_FALSE(covers_at_half_width(coverage)) << estimator;
      }
    }
  }
}

TEST(AccuracyCoverage, EntropyIntervalsHoldTheTruth) {
  for (const auto& [name, walk] : walks()) {
    const double truth = true_entropy(walk);
    Coverage coverage;
    for (std::uint64_t seed = 0; seed < 500; ++seed) {
      coverage.add(entropy(EntropySketcher({128, seed, 32}).sketch(walk)),
                   truth);
    }
    expect_covers(coverage, name);
    if (name == "sparse") {
      EXPECT_FALSE(covers_at_half_width(coverage));
    }
  }
}

TEST(AccuracyBloomFilter, ListsCubesAndIntervalsAsItDoesRandomKeys) {
  constexpr std::size_t kTrials = 500;
  const auto lists_99_in_100 = [](const Keys& keys, std::size_t cells) {
    const Summary listed(bloom_listings(keys, cells, kTrials), 1);
    return listed.mean >=
           0.99 - kStandardErrors * binomial_deviation(0.99, kTrials);
  };
  for (const Keys& keys :
       {random_keys(1000, 1), interval(0, 10), interval(0, 1000), cube(2, 4),
        cube(2, 8), cube(6, 4)}) {
    EXPECT_TRUE(lists_99_in_100(keys, keys.size() * 3 / 2 + 100))
        << keys.size();
  }
  // Cells chosen by XOR-linear bits would never list this one.
  EXPECT_TRUE(lists_99_in_100(cube(2, 8), 512));
  // Peeling with four cells per key needs 1.295 cells for each.
  EXPECT_FALSE(lists_99_in_100(interval(0, 1000), 1250));
}

}  // namespace
}  // namespace tabsketch::accuracy
