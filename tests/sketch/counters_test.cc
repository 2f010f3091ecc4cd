// The estimates of all three counters, and merging in place.

#include <random>

#include "reference/counter_estimates.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

// Hashes that leave a sketch as 2^shift times as many keys would.
Keys hashes_worth(std::size_t count, int shift, std::size_t size,
                  std::mt19937_64& random) {
  Keys hashes(count);
  for (std::uint64_t& hash : hashes) hash = random() >> shift ^ random() % size;
  return hashes;
}

void expect_reference_counts(std::size_t size, const Keys& hashes) {
  SCOPED_TRACE(testing::Message() << hashes.size() << " in " << size);
  constexpr HashFamily kHash = HashFamily::kReadyMade;
  const auto hll = HyperLogLogSketcher({size, 0, kHash}).sketch(hashes);
  const auto ull = UltraLogLogSketcher({size, 0, kHash}).sketch(hashes);
  const auto pcsa = PcsaSketcher({size, 0, kHash}).sketch(hashes);
  EXPECT_EQ(distinct_count(hll).value,
            reference::hyperloglog_count(copy_of(hll.entries())));
  EXPECT_EQ(distinct_count(ull).value,
            reference::ultraloglog_count(copy_of(ull.entries())));
  EXPECT_EQ(distinct_count(pcsa).value,
            reference::pcsa_count(copy_of(pcsa.entries())));
}

TEST(Counters, EstimatesEqualTheReferenceToTheBit) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    const std::size_t size = std::size_t{16} << random() % 4;
    Keys hashes =
        hashes_worth(random() % (2 << random() % 11), 0, size, random);
    // Also sketches that no set is likely to give, and those that are full.
    for (int more = trial % 4; more > 0; --more) {
      hashes = joined(hashes, hashes_worth(random() % (8 * size), random() % 64,
                                           size, random));
    }
    expect_reference_counts(size, hashes);
  }
}

TEST(Counters, LargeEstimatesEqualTheReferenceOnEachVariant) {
  test::on_each_variant([] {
    std::mt19937_64 random(1);
    for (const std::size_t count : {3, 5000, 200000}) {
      expect_reference_counts(16384, hashes_worth(count, 0, 1, random));
    }
  });
}

TEST(Counters, MergeInPlaceAtAnyTwoSizes) {
  // Hashes below the size have the highest rank, which grows on shrinking.
  const Keys a = joined(random_keys(3000, 1), interval(0, 5));
  const Keys b = joined(random_keys(200, 2), interval(250, 260));
  const auto check = [&]<class Sketcher>(const Sketcher& /*type*/) {
    const auto of = [](std::size_t size, const Keys& keys) {
      return Sketcher({size, 0, HashFamily::kReadyMade}).sketch(keys);
    };
    for (const std::size_t size : {16, 256, 1024}) {
      auto sketch = of(size, a);
      merge_into(sketch, of(256, b));
      merge_into(sketch, sketch);
      EXPECT_EQ(sketch, of(std::min<std::size_t>(size, 256), joined(a, b)));
    }
    auto sketch = of(256, a);
    EXPECT_THROW(merge_into(sketch, Sketcher({16, 1}).sketch(b)),
                 UnlikeSketches);
    EXPECT_EQ(sketch, of(256, a));
  };
  check(HyperLogLogSketcher());
  check(UltraLogLogSketcher());
  check(PcsaSketcher());
}

}  // namespace
}  // namespace tabsketch::set_tests
