#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

TEST(Rarity, IsExactOnFewKeys) {
  const auto sketch = RaritySketcher().sketch(Keys{1, 2, 2, 3, 4, 3, 3, 5});
  EXPECT_EQ(rarity(sketch, 1), exact(0.6));
  EXPECT_EQ(rarity(sketch, 3), exact(0.2));
  EXPECT_EQ(rarity(sketch, 4), exact(0));
  EXPECT_EQ(rarity(RaritySketch(), 1), exact(0));
  EXPECT_TRUE(throws_with("alpha", [&] { rarity(sketch, 0); }));
}

TEST(Rarity, MergeIsConcatenation) {
  const RaritySketcher sketcher({.size = 50});
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Keys x = random_keys(seed * seed * 8, seed, 9);
    const Keys y = random_keys(1500, seed + 100, 10);
    const auto a = sketcher.sketch(x);
    const auto b = sketcher.sketch(y);
    const auto c = sketcher.sketch(interval(0, 40));
    EXPECT_EQ(merge(a, b), sketcher.sketch(joined(y, x)));
    EXPECT_EQ(merge(a, b), merge(b, a));
    EXPECT_EQ(merge(merge(a, b), c), merge(a, merge(b, c)));
    EXPECT_EQ(bottom_k(a), BottomKSketcher({.size = 50}).sketch(x));
  }
}

TEST(Rarity, CountsStopAtTheirMaximum) {
  const RaritySketch huge({}, {{5, std::uint64_t{1} << 63}});
  EXPECT_EQ(merge(huge, huge).entries()[0].count, ~std::uint64_t{0});
}

}  // namespace
}  // namespace tabsketch::set_tests
