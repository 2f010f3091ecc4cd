#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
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
  EXPECT_EQ(fair(minwise_bias<TornadoTabulation32>(cases, kTrials)),
            everywhere);

  EXPECT_EQ(fair(minwise_bias<SimpleTabulation32>(cases, kTrials)),
            (std::vector{false, false, true}));
  const auto arithmetic = fair(minwise_bias<TopOfProduct>(cases, kTrials));
  EXPECT_FALSE(arithmetic[0]);
  EXPECT_FALSE(arithmetic[2]);
}

// The keys that a hash puts in the lower half of its range. Simple tabulation
// treats the whole cube alike whenever the tables' top bits agree.
template <class Hash>
Summary lower_half_of_a_cube() {
  const Keys keys = cube(2, 4);
  return {run_trials(20000,
                     [&](std::uint64_t seed) {
                       const auto hashes = hashes_of(Hash(seed), keys);
                       const auto low = std::ranges::count_if(
                           hashes,
                           [](auto h) { return h >> (8 * sizeof h - 1) == 0; });
                       return low == 0 || low == 16 ? 1.0 : 0.0;
                     }),
          0};
}

TEST(AccuracyTails, PermutingOrTwistingKeepsACubeFromMovingAsOne) {
  // A random hash does that once in 32,768 times, and simple tabulation once in
  // 16. The theorems allow an extra chance of about one in the alphabet's size.
  const double most =
      1.0 / 256 + kStandardErrors * binomial_deviation(1.0 / 256, 20000);
  EXPECT_LE(lower_half_of_a_cube<PermutationTabulation32>().mean, most);
  EXPECT_LE(lower_half_of_a_cube<PermutationTabulation64>().mean, most);
  EXPECT_LE(lower_half_of_a_cube<TornadoTabulation32>().mean, most);
  EXPECT_LE(lower_half_of_a_cube<TornadoTabulation64>().mean, most);
  EXPECT_GT(lower_half_of_a_cube<SimpleTabulation32>().mean, most);
}

// The share of ones in the XOR of the hashes of four keys that form a
// rectangle.
template <class Hash>
bool rectangles_are_independent() {
  constexpr std::uint64_t kRectangles = 1000;
  Keys keys;
  for (std::uint64_t i = 0; i < kRectangles; ++i) {
    for (const std::uint64_t corner : {0, 1, 65536, 65537})
      keys.push_back(2 * i * 65537 + corner);
  }
  constexpr double kBits = kRectangles * 8 * sizeof(typename Hash::key_type);
  const auto shares = run_trials(10, [&](std::uint64_t seed) {
    const auto h = hashes_of(Hash(seed), keys);
    double ones = 0;
    for (std::size_t i = 0; i < h.size(); i += 4)
      ones += std::popcount(h[i] ^ h[i + 1] ^ h[i + 2] ^ h[i + 3]);
    return ones / kBits;
  });
  return Summary(shares, 0.5).is_unbiased(binomial_deviation(0.5, kBits));
}

TEST(AccuracyIndependence, DoubleTabulationIsIndependentWhereSimpleIsNot) {
  EXPECT_TRUE(rectangles_are_independent<HighlyIndependentTabulation32>());
  EXPECT_TRUE(rectangles_are_independent<HighlyIndependentTabulation64>());
  EXPECT_FALSE(rectangles_are_independent<SimpleTabulation64>());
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
