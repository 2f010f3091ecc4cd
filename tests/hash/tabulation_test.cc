#include "tabsketch/tabulation.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <vector>

#include "reference/random_stream.h"
#include "src/base/random_stream.h"
#include "tests/helpers.h"

namespace tabsketch {
namespace {

template <class Hash>
class Tabulations : public testing::Test {};

using TabulationTypes =
    testing::Types<SimpleTabulation32, SimpleTabulation64, TwistedTabulation32,
                   TwistedTabulation64, MixedTabulation32, MixedTabulation64,
                   DoubleTabulation32, DoubleTabulation64>;
TYPED_TEST_SUITE(Tabulations, TabulationTypes);

TYPED_TEST(Tabulations, ABatchEqualsOneKeyCalls) {
  using Key = typename TypeParam::key_type;
  const TypeParam hash(7);
  const auto words = reference::Stream{}.words(300);
  std::vector<Key> expected(words.begin(), words.end());
  for (Key& key : expected) key = hash(key);
  for (const std::size_t count : {0, 1, 2, 3, 4, 7, 8, 9, 300}) {
    std::vector<Key> keys(words.begin(), words.begin() + count);
    hash(keys, keys);
    EXPECT_TRUE(std::equal(keys.begin(), keys.end(), expected.begin()))
        << count;
  }
}

TEST(Tabulation, BadBuffersAreNamedAndLeftAlone) {
  const MixedTabulation32 hash(1);
  std::vector<std::uint32_t> values(10, 5);
  const std::span all(values);
  EXPECT_TRUE(test::throws_with("length 4, but must have length 5",
                                [&] { hash(all.first(5), all.last(4)); }));
  EXPECT_TRUE(
      test::throws_with("overlaps", [&] { hash(all.first(9), all.last(9)); }));
  EXPECT_EQ(values, std::vector<std::uint32_t>(10, 5));
}

TEST(Tabulation, BadOptionsAreNamed) {
  EXPECT_TRUE(test::throws_with("character_bits must be 8 or 16, not 12", [] {
    return SimpleTabulation64(0, {.character_bits = 12});
  }));
  EXPECT_TRUE(test::throws_with("derived_characters must be 4 or 2", [] {
    return MixedTabulation32(0, {.derived_characters = 3});
  }));
  EXPECT_TRUE(test::throws_with("1024", [] {
    return TwistedTabulation32::from_tables(std::vector<std::uint64_t>(1023));
  }));
}

TEST(Tabulation, FromTablesIsFigure1OfThePaper) {
  const auto words = reference::Stream{.seed = 5}.words(1024);
  const auto figure_1 = [&](std::uint32_t x) {
    const std::uint64_t tail = words[x % 256] ^ words[256 + (x >> 8) % 256] ^
                               words[512 + (x >> 16) % 256];
    return static_cast<std::uint32_t>(
        (tail ^ words[768 + (x >> 24 ^ tail) % 256]) >> 32);
  };
  const std::vector<std::uint32_t> keys(words.begin(), words.end());
  std::vector<std::uint32_t> expected(keys.size());
  std::ranges::transform(keys, expected.begin(), figure_1);

  const auto hash = TwistedTabulation32::from_tables(words);
  EXPECT_EQ(hash(keys[0]), expected[0]);
  test::on_each_variant([&] {
    std::vector<std::uint32_t> out(keys.size());
    hash(keys, out);
    EXPECT_EQ(out, expected);
  });
}

TEST(Tabulation, NearbySeedsGiveUnrelatedHashes) {
  const SimpleTabulation64 first(1);
  const SimpleTabulation64 second(2);
  // Keys that differ in one character have independent hashes.
  int differing_bits = 0;
  for (std::uint64_t key = 0; key < 256; ++key) {
    differing_bits += std::popcount(first(key) ^ second(key));
  }
  EXPECT_NEAR(differing_bits, 256 * 32, 4 * 64);  // Four standard errors.
}

// From numpy.random.Philox, with the same key and counter.
TEST(RandomStream, IsPhilox) {
  const std::vector<std::uint64_t> expected = {
      0x4572b719391c497e, 0xe8ada970d892b21d, 0x0b9a420eb7bfd94e,
      0xf002f6ff9116ddab, 0x2d356e1800e4cef5};
  EXPECT_EQ((reference::Stream{42, 3, 3, 32}.words(5)), expected);
  internal::RandomStream stream(42, internal::Scheme::kMixed, 3, 32);
  std::vector<std::uint64_t> words = {stream.next(), 0, 0, 0, 0};
  stream.fill(std::span(words).subspan(1));
  EXPECT_EQ(words, expected);
}

}  // namespace
}  // namespace tabsketch
