// HyperLogLog and PCSA.

#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

template <class Sketcher>
class EveryCounter : public testing::Test {};

using Counters = testing::Types<HyperLogLogSketcher, PcsaSketcher>;
TYPED_TEST_SUITE(EveryCounter, Counters, );

TYPED_TEST(EveryCounter, CountsNoneAndOne) {
  EXPECT_EQ(distinct_count(TypeParam().sketch(Keys{})), exact(0));
  EXPECT_NEAR(distinct_count(TypeParam().sketch(Keys{7, 7})).value, 1, 1e-3);
}

TYPED_TEST(EveryCounter, MergesDownToTheSmallerSize) {
  const auto sketch = [](std::size_t size, const Keys& hashes) {
    return TypeParam({.size = size, .hash = HashFamily::kReadyMade})
        .sketch(hashes);
  };
  const Keys few = random_keys(20, 1);
  // Small hashes have the highest rank, which the dropped bin bits then extend.
  for (const Keys& others : {random_keys(5000, 2), interval(0, 3), Keys{17},
                             Keys{1000}, interval(900, 2000)}) {
    const auto expected = sketch(16, joined(few, others));
    EXPECT_EQ(merge(sketch(16, few), sketch(1024, others)), expected);
    EXPECT_EQ(merge(sketch(1024, others), sketch(16, few)), expected);
  }
}

TYPED_TEST(EveryCounter, AFullSketchHasAFiniteCount) {
  Keys hashes;
  for (std::uint64_t bin = 0; bin < 16; ++bin) {
    for (int rank = 0; rank < 64; ++rank) {
      hashes.push_back((std::uint64_t{1} << 63 >> rank & ~15ULL) | bin);
    }
  }
  const Estimate count = distinct_count(
      TypeParam({.size = 16, .hash = HashFamily::kReadyMade}).sketch(hashes));
  EXPECT_NEAR(count.value / 0x1p64, 1, 1e-6);
  EXPECT_TRUE(std::isfinite(count.high));
}

TYPED_TEST(EveryCounter, RefusesWhatDoesNotFit) {
  using Sketch = typename TypeParam::Sketch;
  using Entry = typename Sketch::Entry;
  EXPECT_TRUE(throws_with("power of two", [] { TypeParam({100}); }));
  EXPECT_TRUE(throws_with<UnlikeSketches>("seed", [] {
    merge(Sketch({.size = 16}), Sketch({.size = 32, .seed = 1}));
  }));
  EXPECT_TRUE(throws_with("from 0 to 61", [] {
    Sketch({.size = 16}, std::vector(16, static_cast<Entry>(-1)));
  }));
}

}  // namespace
}  // namespace tabsketch::set_tests
