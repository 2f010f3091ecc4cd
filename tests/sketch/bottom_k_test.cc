#include "reference/bottom_k.h"

#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

TEST(BottomK, IsExactWhileTheUnionIsSmall) {
  const SetPair sets(10, 30, 60);
  for (const auto hash :
       {HashFamily::kMixedTabulation, HashFamily::kPolynomial}) {
    const BottomKSketcher sketcher({.size = 101, .hash = hash});
    const auto a = sketcher.sketch(sets.a);
    const auto b = sketcher.sketch(sets.b);
    EXPECT_EQ(distinct_count(a), exact(40));
    EXPECT_EQ(jaccard(a, b), exact(0.3));
    EXPECT_EQ(containment(a, b), exact(0.75));
    EXPECT_EQ(intersection_size(a, b), exact(30));
    EXPECT_EQ(difference_size(a, b), exact(10));
    EXPECT_EQ(difference_size(b, a), exact(60));
  }
}

TEST(BottomK, JaccardLooksAtTheUnionsSmallest) {
  const BottomKSketch a({.size = 4}, {1, 3, 5, 9});
  const BottomKSketch b({.size = 4}, {2, 3, 4, 5});
  EXPECT_EQ(jaccard(a, b).value, 0.25);  // 3, of 1, 2, 3 and 4.
  // 3 and 5, of 1, 3 and 5.
  EXPECT_DOUBLE_EQ(containment(a, b).value, 2.0 / 3);
  EXPECT_EQ(containment(BottomKSketch({.size = 4}, {8}), b),
            (Estimate{0, 0, 1}));
}

TEST(BottomK, EmptySets) {
  const BottomKSketch none;
  const auto some = BottomKSketcher().sketch(interval(0, 5000));
  EXPECT_EQ(distinct_count(none), exact(0));
  EXPECT_EQ(jaccard(none, none), exact(1));
  EXPECT_EQ(jaccard(some, none), exact(0));
  EXPECT_EQ(containment(none, some), exact(1));
  EXPECT_EQ(containment(some, none), exact(0));
  EXPECT_EQ(intersection_size(none, some), exact(0));
  EXPECT_EQ(difference_size(none, some), exact(0));
  EXPECT_DOUBLE_EQ(difference_size(some, none).value,
                   distinct_count(some).value);
}

TEST(BottomK, SortsHashesThatAreNotRandom) {
  const BottomKSketcher sketcher({.size = 700, .hash = HashFamily::kReadyMade});
  Keys falling = interval(0, 3000);
  std::reverse(falling.begin(), falling.end());
  for (const Keys& hashes : {falling, joined({~std::uint64_t{0}}, falling),
                             Keys(2000, 0), cube(2, 8), cube(5, 5)}) {
    EXPECT_EQ(copy_of(sketcher.sketch(hashes).entries()),
              reference::bottom_k(hashes, 700));
  }
}

TEST(BottomK, PolynomialStreamsBufferWholeBlocks) {
  const BottomKSketcher sketcher(
      {.size = 50, .hash = HashFamily::kPolynomial, .degree = 4095});
  const Keys keys = interval(0, 4200);
  auto stream = sketcher.stream();
  for (const std::uint64_t key : keys) stream.add(key);
  Keys hashes(keys.size());
  Polynomial64(0, {.independence = 4096})(keys, hashes);
  EXPECT_EQ(copy_of(stream.sketch().entries()),
            reference::bottom_k(hashes, 50));
}

TEST(BottomK, RefusesWhatDoesNotFit) {
  const BottomKSketch standard({.hash = HashFamily::kPolynomial});
  EXPECT_TRUE(throws_with<UnlikeSketches>("degree: 2047 and 9", [&] {
    jaccard(standard,
            BottomKSketch({.hash = HashFamily::kPolynomial, .degree = 9}));
  }));
  EXPECT_TRUE(throws_with("needs the polynomial",
                          [] { BottomKSketcher({.degree = 9}); }));
  EXPECT_TRUE(throws_with("do not increase", [] {
    BottomKSketch({}, {2, 2});
  }));
  EXPECT_TRUE(throws_with("number of hashes", [] {
    BottomKSketch({.size = 1}, {1, 2});
  }));
}

}  // namespace
}  // namespace tabsketch::set_tests
