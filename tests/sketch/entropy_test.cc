#include "tests/accuracy/walks.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

TEST(Entropy, IsExactOnSmallGraphs) {
  const EntropySketcher sketcher;
  EXPECT_EQ(entropy(sketcher.sketch(Keys{})), exact(0));
  EXPECT_EQ(entropy(sketcher.sketch(Keys{7})), exact(0));
  // Every vertex of a cycle has two neighbours.
  EXPECT_DOUBLE_EQ(entropy(sketcher.sketch(Keys{1, 2, 3, 1, 3, 2})).value, 1);
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const Keys walk = random_keys(300, seed, 4);  // With loops and repeats.
    const Estimate estimate = entropy(sketcher.sketch(walk));
    EXPECT_NEAR(estimate.value, accuracy::true_entropy(walk), 1e-12);
    EXPECT_EQ(estimate.low, estimate.high);
  }
}

TEST(Entropy, RefusesEdgesThatNoWalkGives) {
  EXPECT_TRUE(throws_with("out of order", [] {
    EntropySketch({}, 1, {{2, 1, {5}}, {2, 1, {5}}});
  }));
  EXPECT_TRUE(throws_with("counter is empty", [] {
    EntropySketch({}, 1, {{2, 1, {}}});
  }));
  EXPECT_TRUE(throws_with("number of edges", [] {
    EntropySketch({}, std::nullopt, {{2, 1, {5}}});
  }));
}

}  // namespace
}  // namespace tabsketch::set_tests
