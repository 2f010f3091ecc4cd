#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

TEST(NeighborSearch, ThePlanFollowsThePaper) {
  const NeighborPlan plan({.sets = 1000000, .j1 = 0.8, .j2 = 0.5});
  EXPECT_EQ(plan.rows, 20U);   // 2^20 is the first power above a million.
  EXPECT_EQ(plan.bands, 87U);  // 1.25^20 is 86.7.
  EXPECT_EQ(plan.size, 120U);  // 20 (1 + 20 / 4).
  EXPECT_EQ(plan.r, 2371U);    // 8 / 0.15³ is 2370.4.
  EXPECT_DOUBLE_EQ(plan.gamma, 0.65);
  EXPECT_GE(plan.success, 0.95);
  EXPECT_EQ(NeighborPlan({.sets = 1000, .j1 = 0.5, .j2 = 0.1}).rows, 3U);
  const NeighborPlan surer(
      {.sets = 1000000, .j1 = 0.8, .j2 = 0.5, .success = 0.9975});
  EXPECT_NEAR(surer.repetitions, 2.0 * plan.repetitions, 1);
}

TEST(NeighborSearch, RefusesWhatItCannotPromise) {
  EXPECT_TRUE(throws_with("at least 0.1",
                          [] { NeighborPlan({.j1 = 0.8, .j2 = 0.75}); }));
  EXPECT_TRUE(throws_with("between 0 and 1", [] { NeighborPlan({.j1 = 1}); }));
  EXPECT_TRUE(throws_with("success", [] { NeighborPlan({.success = 1}); }));
  EXPECT_TRUE(throws_with("bands", [] {
    NeighborPlan({.sets = 1000000000, .j1 = 0.5, .j2 = 0.4});
  }));
}

TEST(NeighborSearch, ReturnsAnExactSimilarityAboveJ2OrNothing) {
  NeighborSearch search({.sets = 100});
  EXPECT_EQ(search.insert({}), 0U);
  // Each shares 40 of 100 keys with the first query: exactly j2.
  for (std::uint64_t i = 1; i <= 50; ++i) {
    search.insert(joined(interval(0, 40), interval(1000 * i, 1000 * i + 30)));
  }
  EXPECT_EQ(search.query(interval(0, 70)), std::nullopt);
  EXPECT_EQ(search.query({}), std::nullopt);
  EXPECT_EQ(search.insert(joined(interval(0, 63), interval(0, 9))), 51U);
  EXPECT_EQ(search.query(interval(0, 70)), (Match{51, 0.9}));

  const NeighborSearch loaded = NeighborSearch::from_bytes(search.to_bytes());
  EXPECT_EQ(loaded.to_bytes(), search.to_bytes());
  EXPECT_EQ(loaded.query(interval(0, 70)), (Match{51, 0.9}));
}

// Separate rejects them all, so only the exact check of a random one finds any.
TEST(NeighborSearch, ACrowdJustAboveJ2EndsTheQuery) {
  NeighborSearch search({.sets = 4});
  for (int i = 0; i < 100; ++i) search.insert(interval(0, 50));
  EXPECT_EQ(search.query(interval(0, 100)).value().jaccard, 0.5);
}

}  // namespace
}  // namespace tabsketch::set_tests
