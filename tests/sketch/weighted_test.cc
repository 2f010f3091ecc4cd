#include "reference/weighted.h"

#include <limits>
#include <random>

#include "src/base/exponential.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

using Weights = std::vector<double>;

// Spread over so many powers of two, from 2^lowest up.
Weights spread_weights(std::size_t count, int lowest, int powers,
                       std::uint64_t seed) {
  Weights weights;
  for (const std::uint64_t word : random_keys(count, seed)) {
    weights.push_back(std::ldexp(1 + static_cast<double>(word >> 40) * 0x1p-24,
                                 lowest + static_cast<int>(word % powers)));
  }
  return weights;
}

TEST(Weighted, GapsAreExponential) {
  for (int shift = 0; shift < 64; ++shift) {
    for (const std::uint64_t word : random_keys(200, shift)) {
      const std::uint64_t small = word >> shift;
      const double low =
          -std::log1p(-static_cast<double>(small >> 1) * 0x1p-64) * 0x1p40;
      ASSERT_NEAR(internal::exponential(small >> 1), low, 1 + 2e-8 * low);
      ASSERT_GE(internal::exponential(small | 1), (small & ~1ULL) >> 24);
      const double high =
          -std::log(static_cast<double>(small | 1) * 0x1p-64) * 0x1p40;
      ASSERT_NEAR(internal::exponential(~small), high, 2 + 2e-8 * high)
          << shift;
    }
  }
}

TEST(Weighted, EqualsTheReferenceAtEveryScale) {
  std::uint64_t seed = 0;
  for (const auto& [lowest, powers] :
       std::vector<std::pair<int, int>>{{0, 1},
                                        {-3, 8},
                                        {-100, 40},
                                        {100, 3},
                                        {-1074, 60},
                                        {1020, 4},
                                        {-1074, 2098}}) {
    for (const auto& [size, count] :
         std::vector<std::pair<std::size_t, std::size_t>>{
             {1, 1}, {1, 70}, {3, 5}, {40, 1}, {40, 150}, {300, 20}}) {
      const Keys keys = random_keys(count, ++seed, 8);
      const Weights weights = spread_weights(count, lowest, powers, seed);
      const AlignedSketch sketch =
          WeightedSketcher({size, seed}).sketch(keys, weights);
      ASSERT_EQ(copy_of(sketch.slots()),
                reference::WeightedSketch(seed, size)(keys, weights))
          << seed;
    }
  }
}

// One seed in twenty needs a second pass, and one in a few hundred a third.
TEST(Weighted, MergingTakesTheLargerWeight) {
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    const WeightedSketcher sketcher({1 + seed % 20, seed});
    const Keys keys = interval(0, 1 + seed % 7);
    const Weights a = spread_weights(keys.size(), -5, 10, seed);
    const Weights b = spread_weights(keys.size(), -5, 10, ~seed);
    Weights larger(keys.size());
    std::ranges::transform(a, b, larger.begin(),
                           [](double x, double y) { return std::max(x, y); });
    ASSERT_EQ(merge(sketcher.sketch(keys, a), sketcher.sketch(keys, b)),
              sketcher.sketch(keys, larger));
  }
}

TEST(Weighted, ZeroIsAbsentAndARepeatHasItsLargestWeight) {
  const WeightedSketcher sketcher;
  const AlignedSketch expected = sketcher.sketch(Keys{1, 2}, Weights{3, 0.5});
  EXPECT_EQ(
      sketcher.sketch(Keys{2, 9, 1, 1, 8, 1}, Weights{0.5, 0, 2, 3, -0.0, 0}),
      expected);
  EXPECT_EQ(sketcher.sketch(std::vector<std::uint32_t>{1, 2}, Weights{3, 0.5}),
            expected);
  EXPECT_TRUE(sketcher.sketch(Keys{1}, Weights{0}).empty());
  EXPECT_TRUE(sketcher.sketch(Keys{}, Weights{}).empty());

  Keys many(200000, 1);
  Weights weights(many.size(), 3);
  many[777] = 2;
  weights[777] = 0.5;
  EXPECT_EQ(sketcher.sketch(many, weights), expected);
}

TEST(Weighted, KeysWithoutWeightsWeighOne) {
  const WeightedSketcher sketcher({64, 5});
  const Keys keys = random_keys(5000, 1);
  const AlignedSketch expected = sketcher.sketch(keys, Weights(keys.size(), 1));
  EXPECT_EQ(sketcher.sketch(keys), expected);
  AlignedStream stream = AlignedSketcher(expected.parameters()).stream();
  for (const std::uint64_t key : keys) stream.add(key);
  EXPECT_EQ(stream.sketch(), expected);
}

TEST(Weighted, RefusesBadWeightsByPosition) {
  using Limits = std::numeric_limits<double>;
  const WeightedSketcher sketcher;
  for (const double bad : {-1e-300, Limits::infinity(), Limits::quiet_NaN()}) {
    EXPECT_TRUE(throws_with("weight 1 is", [&] {
      sketcher.sketch(Keys{5, 6}, Weights{1, bad});
    }));
  }
  EXPECT_TRUE(throws_with("weights has length 1", [&] {
    sketcher.sketch(Keys{5, 6}, Weights{1});
  }));
  EXPECT_TRUE(throws_with("hash family", [] {
    WeightedSketcher({.hash = HashFamily::kReadyMade});
  }));
  EXPECT_THROW(
      jaccard(sketcher.sketch(Keys{1}), FastSketcher().sketch(Keys{1})),
      UnlikeSketches);
}

TEST(Weighted, RowsOfAMatrixAreSearchedStoredAndCut) {
  const WeightedSketcher sketcher({.size = 128, .seed = 3});
  const Keys columns =
      joined(joined(interval(0, 50), interval(0, 50)), interval(0, 50));
  Weights values = spread_weights(150, 0, 12, 1);
  for (std::size_t i = 0; i < 50; ++i) values[100 + i] = values[i] * 0.97;
  const AlignedBatch rows =
      sketcher.sketch_batch(columns, values, Keys{0, 50, 100, 100, 150}, 2);
  ASSERT_EQ(rows.size(), 4U);
  EXPECT_EQ(rows[3], sketcher.sketch(std::span(columns).last(50),
                                     std::span(values).last(50)));
  EXPECT_TRUE(rows[2].empty());

  LshIndex index(sketcher.parameters());
  index.insert(interval(0, 4), AlignedBatch::from_bytes(rows.to_bytes()));
  const auto pairs = LshIndex::from_bytes(index.to_bytes()).pairs();
  ASSERT_EQ(pairs.size(), 1U);
  EXPECT_EQ(std::pair(pairs[0].a, pairs[0].b),
            std::pair(std::uint64_t{0}, std::uint64_t{3}));
  const auto signature =
      from_bytes<BBitSignature>(to_bytes(BBitSignature(rows[0], 4)));
  EXPECT_GT(jaccard(signature, BBitSignature(rows[3], 4)).value, 0.9);
}

}  // namespace
}  // namespace tabsketch::set_tests
