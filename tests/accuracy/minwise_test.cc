#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "bench/accuracy/minwise.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/universal.h"

namespace tabsketch::accuracy {
namespace {

TEST(AccuracyMinwise, TabulationIsFairWhereWeakerFamiliesAreNot) {
  const std::vector<MinwiseCase> cases = {{cube(2, 4), 0x02020202},
                                          {{0, 1, 256, 257}, 0x02020202},
                                          {interval(1, 100), 0}};
  const auto fair = [&](const std::vector<Summary>& summaries) {
    std::vector<bool> verdicts;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      verdicts.push_back(summaries[i].is_unbiased(cases[i].deviation()));
    }
    return verdicts;
  };
  constexpr std::size_t kTrials = 60000;
  const std::vector<bool> everywhere(3, true);
  EXPECT_EQ(fair(minwise_bias<TwistedTabulation32>(cases, kTrials)),
            everywhere);
  EXPECT_EQ(fair(minwise_bias<MixedTabulation32>(cases, kTrials)), everywhere);
  EXPECT_EQ(fair(minwise_bias<DoubleTabulation32>(cases, kTrials)), everywhere);

  EXPECT_EQ(fair(minwise_bias<SimpleTabulation32>(cases, kTrials)),
            (std::vector{false, false, true}));
  const auto arithmetic = fair(minwise_bias<TopOfProduct>(cases, kTrials));
  EXPECT_FALSE(arithmetic[0]);
  EXPECT_FALSE(arithmetic[2]);
}

// A chi-squared test over the 20 subsets of three of six keys.
template <class BottomThree>
bool subsets_are_uniform(const BottomThree& chosen_keys) {
  constexpr std::size_t kTrials = 10000;
  std::map<Keys, double> counts;
  for (std::uint64_t seed = 0; seed < kTrials; ++seed) {
    ++counts[chosen_keys(seed)];
  }
  constexpr double kExpected = kTrials / 20.0;
  double statistic = (20.0 - counts.size()) * kExpected;
  for (const auto& [subset, count] : counts) {
    statistic += (count - kExpected) * (count - kExpected) / kExpected;
  }
  return statistic <= 52.3;  // 19 degrees of freedom pass it 1 in 16,000 times.
}

TEST(AccuracyMinwise, EverySubsetIsAsLikelyToBeTheBottomK) {
  const Keys keys = {0, 1, 2, 256, 257, 258};
  const auto chosen = [&](const BottomKSketcher& sketcher, const Keys& input) {
    const std::uint64_t last = sketcher.sketch(input).entries().back();
    Keys subset;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      if (sketcher.sketch(Keys{input[i]}).entries()[0] <= last) {
        subset.push_back(keys[i]);
      }
    }
    return subset;
  };
  for (const auto hash :
       {HashFamily::kMixedTabulation, HashFamily::kPolynomial}) {
    EXPECT_TRUE(subsets_are_uniform([&](std::uint64_t seed) {
      return chosen(BottomKSketcher({3, seed, hash}), keys);
    }));
  }
  const BottomKSketcher ready({.size = 3, .hash = HashFamily::kReadyMade});
  EXPECT_FALSE(subsets_are_uniform([&](std::uint64_t seed) {
    return chosen(ready, ready_made(TopOfProduct(seed), keys));
  }));
}

// Whether no pair of keys collides more often than `bound`. The pairs include
// those that are worst for multiply-shift into 16 values.
template <class Hash, class Options>
bool collides_at_most(double bound, const Options& options) {
  using Key = typename Hash::key_type;
  constexpr Key kUnit = Key{1} << (8 * sizeof(Key) - 6);
  const std::vector<std::pair<Key, Key>> pairs = {{0, 1},
                                                  {1, 3},
                                                  {7, 23},
                                                  {kUnit, 3 * kUnit},
                                                  {0, ~Key{0}},
                                                  {0, 32 * kUnit},
                                                  {~Key{1}, ~Key{0}},
                                                  {5, 5 + 3 * kUnit}};
  constexpr std::size_t kTrials = 20000;
  std::vector<double> collisions(pairs.size());
  for (std::uint64_t seed = 0; seed < kTrials; ++seed) {
    const Hash hash(seed, options);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const auto [x, y] = pairs[i];
      collisions[i] += hash(x) % 16 == hash(y) % 16 ? 1 : 0;
    }
  }
  return *std::max_element(collisions.begin(), collisions.end()) / kTrials <=
         bound + kStandardErrors * binomial_deviation(bound, kTrials);
}

template <class Key>
void check_collision_rates() {
  const MultiplyShiftOptions four_bits = {.bits = 4};
  EXPECT_TRUE(collides_at_most<MultiplyShift<Key>>(2.0 / 16, four_bits));
  EXPECT_TRUE(collides_at_most<MultiplyAddShift<Key>>(1.0 / 16, four_bits));
  for (const std::uint64_t m : {13, 16}) {
    EXPECT_TRUE(
        collides_at_most<CarterWegman<Key>>(1.0 / m, CarterWegmanOptions{m}));
  }
  EXPECT_TRUE(
      collides_at_most<Polynomial<Key>>(1.0 / 16, PolynomialOptions{2}));
  // Without Woelfel's addition the factor of two is real.
  EXPECT_FALSE(collides_at_most<MultiplyShift<Key>>(1.0 / 16, four_bits));
}

TEST(AccuracyUniversal, CollisionRatesKeepToTheirBounds) {
  check_collision_rates<std::uint32_t>();
  check_collision_rates<std::uint64_t>();
}

}  // namespace
}  // namespace tabsketch::accuracy
