#include "tabsketch/string_key.h"

#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "tests/helpers.h"

namespace tabsketch {
namespace {

// Each item has an allocation of its own, so that a sanitizer sees a read past
// its end.
TEST(StringKeys, EqualTheKeysOfSingleItemsAtEveryLength) {
  std::mt19937_64 random(1);
  for (const std::size_t longest : {3, 16, 40, 300}) {
    for (const std::size_t count : {0, 1, 255, 256, 257, 2000}) {
      std::vector<std::vector<char>> texts(count);
      std::vector<std::string_view> items;
      std::vector<std::uint64_t> expected;
      const std::uint64_t seed = random();
      for (std::vector<char>& text : texts) {
        text.resize(random() % (longest + 1));
        for (char& byte : text) byte = static_cast<char>(random());
        items.emplace_back(text.data(), text.size());
        expected.push_back(string_key(items.back(), seed));
      }
      std::vector<std::uint64_t> keys(count);
      string_keys(items, seed, keys);
      EXPECT_EQ(keys, expected) << count << " items of up to " << longest;
    }
  }
}

TEST(StringKeys, RefuseAnOutputOfAnotherLength) {
  const std::vector<std::string_view> items = {"a", "b"};
  std::vector<std::uint64_t> keys(1);
  EXPECT_TRUE(
      test::throws_with("the output", [&] { string_keys(items, 0, keys); }));
}

}  // namespace
}  // namespace tabsketch
