#include <gtest/gtest.h>

#include <cmath>

#include "bench/accuracy/counting.h"
#include "tabsketch/aes.h"
#include "tabsketch/ultraloglog.h"

namespace tabsketch::accuracy {
namespace {

TEST(AccuracyCounting, MixedTabulationCountsACube) {
  const Keys keys = doubled_cube();
  const auto check = [](const std::vector<double>& ratios, double deviation) {
    const Summary summary(ratios, 1);
    EXPECT_TRUE(summary.is_unbiased(deviation)) << summary.mean;
    EXPECT_TRUE(summary.is_as_tight_as(deviation)) << summary.rmse;
  };
  check(count_ratios<HyperLogLogSketcher>(keys, 4096, 500), 1.04 / 64);
  check(count_ratios<UltraLogLogSketcher>(keys, 4096, 500), 0.761 / 64);
  check(count_ratios<PcsaSketcher>(keys, 1024, 500), 0.65 / 32);
  check(count_ratios<BottomKSketcher>(keys, 1024, 500), 1 / std::sqrt(1022));

  const Summary simple(hyperloglog_ratios_on<SimpleTabulation64>(keys, 500), 1);
  EXPECT_FALSE(simple.is_as_tight_as(1.04 / 64)) << simple.rmse;
}

// The counts at which estimate(sketch) is biased or too loose.
template <class Sketcher, class Estimator>
Keys counts_with_a_bump(double deviation, const Estimator& estimate) {
  const Keys counts = checkpoints(100000, 8);
  std::vector<std::vector<double>> ratios(counts.size());
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    count_upwards(Sketcher({1024, seed}), counts,
                  [&](std::size_t i, const auto& sketch) {
                    ratios[i].push_back(estimate(sketch) / counts[i]);
                  });
  }
  Keys bumps;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const Summary summary(ratios[i], 1);
    // Below 30 keys the error is one rare collision, and far from normal.
    if (!summary.is_unbiased(deviation) ||
        (counts[i] >= 30 && !summary.is_as_tight_as(deviation))) {
      bumps.push_back(counts[i]);
    }
  }
  return bumps;
}

TEST(AccuracyCounting, NoCountHasABump) {
  const auto ours = [](const auto& s) { return distinct_count(s).value; };
  EXPECT_EQ(counts_with_a_bump<HyperLogLogSketcher>(1.04 / 32, ours), Keys{});
  EXPECT_EQ(counts_with_a_bump<UltraLogLogSketcher>(0.761 / 32, ours), Keys{});
  EXPECT_EQ(counts_with_a_bump<PcsaSketcher>(0.65 / 32, ours), Keys{});
  EXPECT_NE(
      counts_with_a_bump<HyperLogLogSketcher>(1.04 / 32, original_estimate),
      Keys{});
}

// With 4,000 trials, 5% is more than four standard errors of an error.
TEST(AccuracyCounting, UltraLogLogHasErtlsError) {
  const Keys keys = interval(0, 20000);
  const Summary ours(count_ratios<UltraLogLogSketcher>(keys, 256, 4000), 1);
  EXPECT_NEAR(ours.rmse / (0.761 / 16), 1, 0.05);
  const Summary control(count_ratios<HyperLogLogSketcher>(keys, 256, 500), 1);
  EXPECT_FALSE(control.is_as_tight_as(0.761 / 16));
  const Summary fewest(count_ratios<UltraLogLogSketcher>(keys, 16, 4000), 1);
  EXPECT_TRUE(fewest.is_unbiased(0.761 / 4)) << fewest.mean;
}

TEST(AccuracyCounting, AShardIsCountedRightlyUnlessItsHashIsTheSketchs) {
  const auto counts_a_shard = [](const auto& sharding, HashFamily family) {
    Keys shard = interval(0, 1600000);
    std::erase_if(shard,
                  [&](std::uint64_t key) { return sharding(key) % 16 != 0; });
    const auto sketch = HyperLogLogSketcher({4096, 42, family}).sketch(shard);
    return std::abs(distinct_count(sketch).value / shard.size() - 1) <
           kStandardErrors * 1.04 / 64;
  };
  EXPECT_FALSE(
      counts_a_shard(MixedTabulation64(42), HashFamily::kMixedTabulation));
  EXPECT_TRUE(
      counts_a_shard(MixedTabulation64(43), HashFamily::kMixedTabulation));
  EXPECT_TRUE(counts_a_shard(MixedTabulation64(42), HashFamily::kAes));
  EXPECT_TRUE(counts_a_shard(Aes64(42), HashFamily::kAes));
}

TEST(AccuracyCounting, HyperLogLogKeepsItsErrorUpToABillionKeys) {
  const Keys counts = checkpoints(1e9, 4);
  ASSERT_EQ(counts.back(), 1000000000U);
  count_upwards(HyperLogLogSketcher({.size = 65536}), counts,
                [&](std::size_t i, const HyperLogLogSketch& sketch) {
                  EXPECT_NEAR(distinct_count(sketch).value / counts[i], 1,
                              kStandardErrors * 1.04 / 256)
                      << counts[i];
                });
}

}  // namespace
}  // namespace tabsketch::accuracy
