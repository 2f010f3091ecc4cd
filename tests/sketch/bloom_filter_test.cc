#include <algorithm>

#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

InvertibleBloomFilter filter_of(const Keys& keys) {
  InvertibleBloomFilter filter({.size = 203, .seed = 1});
  filter.insert(keys);
  return filter;
}

TEST(BloomFilter, ListsTheDifferenceOfLargeSets) {
  const Keys only_in_b = joined(interval(5000, 5030), Keys{~std::uint64_t{0}});
  const BloomListing listing =
      subtract(filter_of(interval(0, 5000)),
               filter_of(joined(interval(20, 5000), only_in_b)))
          .list();
  EXPECT_TRUE(listing.complete);
  EXPECT_EQ(listing.inserted, interval(0, 20));
  EXPECT_EQ(listing.erased, only_in_b);
}

TEST(BloomFilter, EveryFormOfInsertAndEraseAgrees) {
  const Keys keys = interval(0, 600);
  const std::vector<std::uint32_t> narrow(keys.begin(), keys.end());
  InvertibleBloomFilter filter = filter_of({});
  for (const std::uint64_t key : keys) filter.insert(key);
  EXPECT_EQ(filter, filter_of(keys));
  filter.erase(narrow);
  EXPECT_TRUE(filter.empty());
  filter.insert(narrow);
  filter.insert(keys);
  filter.erase(keys);
  for (const std::uint64_t key : keys) filter.erase(key);
  EXPECT_TRUE(filter.empty());
  EXPECT_TRUE(filter.list().complete);
}

TEST(BloomFilter, MergeIsTheUnionOfDisjointSets) {
  const auto a = filter_of(random_keys(90, 1));
  const auto b = filter_of(random_keys(40, 2));
  const auto c = filter_of(random_keys(9, 3));
  EXPECT_EQ(merge(a, b),
            filter_of(joined(random_keys(40, 2), random_keys(90, 1))));
  EXPECT_EQ(merge(a, b), merge(b, a));
  EXPECT_EQ(merge(merge(a, b), c), merge(a, merge(b, c)));
  EXPECT_EQ(subtract(merge(a, b), b), a);
  EXPECT_TRUE(throws_with<UnlikeSketches>(
      "size", [&] { subtract(a, InvertibleBloomFilter({.seed = 1})); }));
}

TEST(BloomFilter, SaysWhenTheListIsIncomplete) {
  const BloomListing crowded = filter_of(interval(0, 220)).list();
  EXPECT_FALSE(crowded.complete);
  EXPECT_TRUE(crowded.erased.empty());
  for (const std::uint64_t key : crowded.inserted) EXPECT_LT(key, 220U);

  const BloomListing repeated = filter_of({1, 2, 2}).list();
  EXPECT_FALSE(repeated.complete);
  EXPECT_EQ(repeated.inserted, Keys{1});
}

TEST(BloomFilter, ThreeCornersOfARectangleDoNotPassForTheFourth) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    InvertibleBloomFilter filter({.size = 4, .seed = seed});
    filter.insert(Keys{0x0001, 0x0100});
    filter.erase(0x0000);
    EXPECT_TRUE(filter.list().inserted.empty());
  }
}

TEST(BloomFilter, ListingEndsOnForgedCells) {
  // One of a key's four cells: peeling it makes three more, and back again.
  const InvertibleBloomFilter real = filter_of({42});
  std::vector<BloomCell> cells = copy_of(real.cells());
  std::fill(cells.begin() + 50, cells.end(), BloomCell{});
  EXPECT_FALSE(InvertibleBloomFilter(real.parameters(), cells).list().complete);
}

}  // namespace
}  // namespace tabsketch::set_tests
