#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

AlignedSketch with_slots(const std::vector<std::uint32_t>& slots) {
  return {{AlignedKind::kMinHash, slots.size(), 0}, slots};
}

TEST(BBit, FeaturesAreOneBlockPerSlot) {
  const BBitSignature signature(with_slots({0b110, 0b001, 0b100}), 2);
  EXPECT_EQ(copy_of(signature.words()), Keys{0b00'01'10});
  EXPECT_EQ(feature_indices(signature), (Keys{2, 5, 8}));
  EXPECT_EQ(libsvm_features(signature), "3:1 6:1 9:1");
}

TEST(BBit, EstimateCorrectsTheShareOfEqualFeatures) {
  const SetPair sets(50, 100, 50);
  for (const std::size_t size : {1, 63, 64, 301}) {
    const FastSketcher sketcher({.size = size});
    const AlignedSketch a = sketcher.sketch(sets.a);
    const AlignedSketch b = sketcher.sketch(sets.b);
    for (int bits = 1; bits <= BBitSignature::kMaxBits; ++bits) {
      const Keys features = feature_indices({a, bits});
      ASSERT_EQ(features.size(), size);
      const std::uint64_t values = std::uint64_t{1} << bits;
      double equal = 0;
      for (std::size_t j = 0; j < size; ++j) {
        ASSERT_EQ(features[j], j * values + a.slots()[j] % values);
        equal += a.slots()[j] % values == b.slots()[j] % values ? 1 : 0;
      }
      const double corrected = (equal / size * values - 1) / (values - 1);
      EXPECT_NEAR(jaccard(BBitSignature(a, bits), BBitSignature(b, bits)).value,
                  std::max(0.0, corrected), 1e-12);
    }
  }
}

TEST(BBit, EmptySets) {
  const BBitSignature none(with_slots({kEmptySlot}), 1);
  EXPECT_EQ(jaccard(none, none), exact(1));
  EXPECT_EQ(jaccard(none, BBitSignature(with_slots({1}), 1)), exact(0));
  EXPECT_EQ(libsvm_features(none), "");
}

TEST(BBit, RefusesWhatDoesNotFit) {
  const AlignedSketch sketch = with_slots({1, 2});
  for (const int bits : {-1, 0, 17}) {
    EXPECT_TRUE(throws_with("bits is", [&] { BBitSignature(sketch, bits); }));
  }
  EXPECT_TRUE(throws_with<UnlikeSketches>("bits: 1 and 2", [&] {
    jaccard(BBitSignature(sketch, 1), BBitSignature(sketch, 2));
  }));
  EXPECT_TRUE(throws_with<UnlikeSketches>("minhash and fast", [&] {
    jaccard(BBitSignature(sketch, 1),
            BBitSignature(AlignedSketch({.size = 2}), 1));
  }));
  EXPECT_TRUE(throws_with("unused bits",
                          [&] { BBitSignature(sketch.parameters(), 1, {4}); }));
}

}  // namespace
}  // namespace tabsketch::set_tests
