#include "bench/accuracy/sketch_families.h"

#include <gtest/gtest.h>

#include <cmath>

#include "bench/accuracy/counting.h"
#include "bench/accuracy/similarity.h"

namespace tabsketch::accuracy {
namespace {

class AccuracyFamily : public testing::TestWithParam<std::size_t> {
 protected:
  static const SketchFamily& family() { return kSketchFamilies[GetParam()]; }

  // A trial on 16-bit characters first fills 6 MiB of tables.
  static std::size_t trials(std::size_t wanted) {
    return family().hash == HashFamily::kMixedTabulation16 ? wanted / 8
                                                           : wanted;
  }

  static void expect_sound(const Summary& summary, double deviation) {
    EXPECT_TRUE(summary.is_unbiased(deviation)) << summary.mean;
    EXPECT_TRUE(summary.is_as_tight_as(deviation)) << summary.rmse;
    EXPECT_TRUE(summary.has_no_outlier(deviation)) << summary.worst;
  }
};

TEST_P(AccuracyFamily, TheFastSketchConcentratesOnStructuredSets) {
  const auto all = fast_estimates_on(
      family(), {tiny_pair(), cube_with_noise(), interval_with_noise()}, 128,
      32, trials(2000));
  expect_sound({all[0], 1.0 / 3}, tiny_pair_deviation(128));
  expect_sound({all[1], 0.5}, binomial_deviation(0.5, 128));
  expect_sound({all[2], 0.5}, binomial_deviation(0.5, 128));
}

TEST_P(AccuracyFamily, ALargeFastSketchConcentratesOnTinySets) {
  const auto all =
      fast_estimates_on(family(), {tiny_pair()}, 4096, 32, trials(1000));
  expect_sound({all[0], 1.0 / 3}, tiny_pair_deviation(4096));
}

TEST_P(AccuracyFamily, HyperLogLogCountsACube) {
  expect_sound({count_ratios_on(family(), doubled_cube(), trials(200)), 1},
               1.04 / 64);
}

// The default family is the control. Its slots' low bits are simple tabulation.
TEST_P(AccuracyFamily, OneBitSignaturesOfACubeHaveOutliersOnlyOnTheDefault) {
  const auto all =
      fast_estimates_on(family(), {dealt_cube()}, 64, 1, trials(3000));
  const Summary summary(all[0], 0.25);
  const double deviation = 2 * binomial_deviation(0.625, 64);
  if (family().hash == HashFamily::kMixedTabulation) {
    EXPECT_FALSE(summary.has_no_outlier(deviation)) << summary.worst;
  } else {
    expect_sound(summary, deviation);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, AccuracyFamily,
                         testing::Range<std::size_t>(0,
                                                     kSketchFamilies.size()));

}  // namespace
}  // namespace tabsketch::accuracy
