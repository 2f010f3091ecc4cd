#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

constexpr std::uint64_t hash_in_bin(std::uint64_t bin, std::uint64_t value) {
  return value << 32 | bin << 30;  // Of four bins.
}

TEST(Oph, CountsOnlyTheBinsThatASetFills) {
  const OphSketcher sketcher({.size = 4, .hash = HashFamily::kReadyMade});
  const auto a = sketcher.sketch(
      Keys{hash_in_bin(0, 7), hash_in_bin(0, 9), hash_in_bin(1, 5)});
  const auto b = sketcher.sketch(Keys{hash_in_bin(0, 7), hash_in_bin(2, 5)});
  EXPECT_EQ(copy_of(a.entries()),
            (std::vector<std::uint32_t>{7, 5, kEmptySlot, kEmptySlot}));
  EXPECT_DOUBLE_EQ(jaccard(a, b).value, 1.0 / 3);
  EXPECT_FALSE(sketcher.sketch(Keys{~std::uint64_t{0}}).empty());
}

TEST(Oph, EmptySets) {
  const OphSketch none;
  const OphSketch some = OphSketcher().sketch(Keys{1});
  EXPECT_EQ(jaccard(none, none), exact(1));
  EXPECT_EQ(jaccard(none, some), exact(0));
  EXPECT_TRUE(densify(none).empty());
  EXPECT_EQ(jaccard(densify(none), densify(none)), exact(1));
  EXPECT_EQ(jaccard(densify(some), densify(none)), exact(0));
}

TEST(Oph, RefusesWhatDoesNotFit) {
  const OphSketch sketch = OphSketcher().sketch(Keys{1});
  EXPECT_TRUE(throws_with<UnlikeSketches>(
      "size: 128 and 64", [&] { jaccard(sketch, OphSketch({.size = 64})); }));
  EXPECT_TRUE(throws_with<UnlikeSketches>("optimal and rotation", [&] {
    jaccard(densify(sketch), densify(sketch, Densification::kRotation));
  }));
  EXPECT_TRUE(throws_with(
      "polynomial", [] { OphSketcher({.hash = HashFamily::kPolynomial}); }));
}

TEST(Oph, OptimalDensificationGivesAnAlignedSketchThatIsFinal) {
  const OphSketch bins =
      OphSketcher({64, 3, HashFamily::kAes}).sketch(interval(0, 20));
  const DenseOphSketch dense = densify(bins);
  const AlignedSketch sketch = aligned(dense);
  EXPECT_EQ(copy_of(sketch.slots()), copy_of(dense.slots()));
  EXPECT_EQ(feature_indices(BBitSignature(sketch, 2))[1],
            4 + dense.slots()[1] % 4);
  LshIndex index(sketch.parameters());
  index.insert(7, sketch);
  EXPECT_EQ(LshIndex::from_bytes(index.to_bytes()).query(sketch),
            (std::vector<Match>{{7, 1}}));
  EXPECT_TRUE(aligned(densify(OphSketch())).empty());
  EXPECT_TRUE(throws_with("cannot be merged", [&] { merge(sketch, sketch); }));
  EXPECT_TRUE(throws_with("OphSketcher",
                          [&] { AlignedSketcher{sketch.parameters()}; }));
  EXPECT_TRUE(throws_with(
      "rotation", [&] { aligned(densify(bins, Densification::kRotation)); }));
}

}  // namespace
}  // namespace tabsketch::set_tests
