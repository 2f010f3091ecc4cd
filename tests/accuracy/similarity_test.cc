#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "bench/accuracy/similarity.h"

namespace tabsketch::accuracy {
namespace {

TEST(AccuracyOph, MixedTabulationConcentratesOnAnInterval) {
  const SetPair sets = interval_with_noise();
  const double deviation = binomial_deviation(0.5, 128);
  const Summary mixed(estimates<OphSketcher>(sets, 128, 3000), 0.5);
  EXPECT_TRUE(mixed.is_unbiased(deviation)) << mixed.mean;
  EXPECT_TRUE(mixed.is_as_tight_as(deviation)) << mixed.rmse;

  const Summary control(oph_estimates_on<TopOfProduct>(sets, 3000), 0.5);
  EXPECT_FALSE(control.is_unbiased(deviation)) << control.mean;
  EXPECT_FALSE(control.is_as_tight_as(deviation)) << control.rmse;
}

TEST(AccuracyOph, DensificationIsUnbiasedAndTheOptimalOneIsTighter) {
  const SetPair sets(5, 10, 5);
  const Summary optimal(
      dense_oph_estimates(sets, 128, Densification::kOptimal, 4000), 0.5);
  const Summary rotation(
      dense_oph_estimates(sets, 128, Densification::kRotation, 4000), 0.5);
  // Sampling the 20 keys with replacement would do no worse.
  const double deviation = binomial_deviation(0.5, 20);
  EXPECT_TRUE(optimal.is_unbiased(deviation)) << optimal.mean;
  EXPECT_TRUE(rotation.is_unbiased(deviation)) << rotation.mean;
  EXPECT_FALSE(rotation.is_as_tight_as(optimal.rmse));
}

TEST(AccuracyMinHash, IsUnbiasedOnACubeDespiteTheSharedTwister) {
  const SetPair sets = cube_with_noise();
  const double deviation = binomial_deviation(0.5, 128);
  const Summary twisted(estimates<MinHasher>(sets, 128, 1000), 0.5);
  EXPECT_TRUE(twisted.is_unbiased(deviation)) << twisted.mean;
  EXPECT_TRUE(twisted.is_as_tight_as(deviation)) << twisted.rmse;

  const Summary simple(minhash_estimates_on<SimpleTabulation32>(sets, 1000),
                       0.5);
  EXPECT_FALSE(simple.is_unbiased(deviation)) << simple.mean;
}

TEST(AccuracyFastSketch, BeatsMinHashAndOphOnTinySets) {
  const SetPair sets = tiny_pair();
  const double deviation = tiny_pair_deviation(128);
  const auto values = estimates<FastSketcher>(sets, 128, 10000);
  const Summary fast(values, 1.0 / 3);
  EXPECT_TRUE(fast.is_unbiased(deviation)) << fast.mean;
  EXPECT_TRUE(fast.is_as_tight_as(deviation)) << fast.rmse;
  EXPECT_TRUE(fast.has_no_outlier(deviation)) << fast.worst;
  EXPECT_GT(*std::min_element(values.begin(), values.end()), 0);

  const Summary minhash(estimates<MinHasher>(sets, 128, 500), 1.0 / 3);
  EXPECT_FALSE(minhash.is_as_tight_as(deviation)) << minhash.rmse;
  const Summary oph(
      dense_oph_estimates(sets, 128, Densification::kOptimal, 1000), 1.0 / 3);
  EXPECT_FALSE(oph.has_no_outlier(deviation)) << oph.worst;
}

TEST(AccuracyFastSketch, LargeSketchesNeedTheDerivedCharacters) {
  const SetPair sets = tiny_pair();
  const double deviation = tiny_pair_deviation(4096);
  const Summary fast(estimates<FastSketcher>(sets, 4096, 2000), 1.0 / 3);
  EXPECT_TRUE(fast.is_unbiased(deviation)) << fast.mean;
  EXPECT_TRUE(fast.is_as_tight_as(deviation)) << fast.rmse;
  EXPECT_TRUE(fast.has_no_outlier(deviation)) << fast.worst;

  const Summary control(
      fast_estimates_without_derived_characters(sets, 4096, 2000), 1.0 / 3);
  EXPECT_FALSE(control.has_no_outlier(deviation)) << control.worst;
}

TEST(AccuracyBBit, IsUnbiasedAtEveryWidth) {
  const SetPair sets(500, 1000, 500);
  for (const int bits : {1, 2, 4, 8}) {
    const double chance = std::ldexp(1, -bits);
    const double match = chance + (1 - chance) * 0.5;
    const double deviation = binomial_deviation(match, 256) / (1 - chance);
    auto values = b_bit_estimates(sets, 256, bits, 2000);
    const Summary corrected(values, 0.5);
    EXPECT_TRUE(corrected.is_unbiased(deviation)) << bits;
    EXPECT_TRUE(corrected.is_as_tight_as(deviation)) << bits;

    if (bits == 8) continue;  // The correction is then within the noise.
    for (double& value : values) value = chance + (1 - chance) * value;
    EXPECT_FALSE(Summary(values, 0.5).is_unbiased(deviation)) << bits;
  }
}

}  // namespace
}  // namespace tabsketch::accuracy
