#include "reference/ultraloglog.h"

#include "reference/tabulation.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

TEST(UltraLogLog, EqualsTheReferenceOnEveryVariant) {
  const reference::MixedTabulation hash(7, 64);
  for (const std::size_t count : {0, 1, 30, 3000, 300000}) {
    const Keys keys = random_keys(count, count);
    Keys hashes;
    for (const std::uint64_t key : keys) hashes.push_back(hash(key));
    for (const std::size_t size : {16, 1024, 131072}) {
      const auto expected = reference::ultraloglog(hashes, size);
      const UltraLogLogSketcher sketcher({size, 7});
      test::on_each_variant([&] {
        ASSERT_EQ(copy_of(sketcher.sketch(keys).entries()), expected);
      });
    }
  }
}

TEST(UltraLogLog, MergesAndShrinksToTheSketchOfTheUnion) {
  const UltraLogLogSketcher small({16, 0, HashFamily::kReadyMade});
  const UltraLogLogSketcher large({256, 0, HashFamily::kReadyMade});
  for (const std::size_t count : {3, 40, 5000}) {
    // The hashes below 256 have the highest rank that there is.
    const Keys a = joined(random_keys(count, 1), Keys{0, 1, 17, 33, 255});
    const Keys b = random_keys(count, 2);
    EXPECT_EQ(merge(large.sketch(a), large.sketch(b)),
              large.sketch(joined(a, b)));
    EXPECT_EQ(merge(large.sketch(a), small.sketch(b)),
              small.sketch(joined(a, b)));
  }
  EXPECT_THROW(merge(UltraLogLogSketch({16, 1}), UltraLogLogSketch({16, 2})),
               UnlikeSketches);
}

TEST(UltraLogLog, ConvertsToTheHyperLogLogOfItsKeys) {
  const Keys keys = interval(0, 20000);
  for (const HashFamily hash :
       {HashFamily::kMixedTabulation, HashFamily::kAes}) {
    EXPECT_EQ(hyperloglog(UltraLogLogSketcher({512, 3, hash}).sketch(keys)),
              HyperLogLogSketcher({512, 3, hash}).sketch(keys));
  }
}

TEST(UltraLogLog, CountsNothingAndOneKey) {
  EXPECT_EQ(distinct_count(UltraLogLogSketch()), exact(0));
  EXPECT_NEAR(distinct_count(UltraLogLogSketcher().sketch(Keys{5})).value, 1,
              0.001);
}

TEST(UltraLogLog, RefusesRegistersThatNoKeysGive) {
  for (int value = 0; value < 256; ++value) {
    const auto adopt = [value] {
      distinct_count(UltraLogLogSketch({.size = 16},
                                       std::vector<std::uint8_t>(16, value)));
    };
    if (value == 0 || value == 4 || value == 8 || value == 10 ||
        (value >= 12 && value < 248)) {
      EXPECT_NO_THROW(adopt()) << value;
    } else {
      EXPECT_THROW(adopt(), InvalidArgument) << value;
    }
  }
}

TEST(UltraLogLog, LoadsByNameButIsNoAnySketch) {
  const UltraLogLogSketch sketch =
      UltraLogLogSketcher({64, 1}).sketch(interval(0, 500));
  const auto bytes = to_bytes(sketch, "integers");
  EXPECT_EQ(from_bytes<UltraLogLogSketch>(bytes), sketch);
  EXPECT_EQ(to_bytes(load_sketch(bytes).sketch), bytes);
  EXPECT_EQ(describe(sketch).front().value, "ull");
  EXPECT_TRUE(
      throws_with<FormatError>("load_sketch", [&] { from_bytes(bytes); }));
}

}  // namespace
}  // namespace tabsketch::set_tests
