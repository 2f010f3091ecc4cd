#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

TEST(Window, EqualsTheSketchOfTheLastKeysAtEveryPosition) {
  constexpr std::size_t kWindow = 150;
  const Keys keys = random_keys(1300, 1, 7);
  auto stream =
      WindowSketcher({.size = 12, .window = kWindow, .max_alpha = 2}).stream();
  const RaritySketcher whole({.size = 12});
  for (std::size_t end = 1; end <= keys.size(); ++end) {
    stream.add(keys[end - 1]);
    const WindowSketch window = stream.sketch();
    const RaritySketch expected =
        whole.sketch(std::span(keys).first(end).last(std::min(end, kWindow)));
    ASSERT_EQ(bottom_k(window), bottom_k(expected)) << end;
    ASSERT_EQ(rarity(window, 1), rarity(expected, 1)) << end;
    ASSERT_EQ(rarity(window, 2), rarity(expected, 2)) << end;
  }
}

TEST(Window, MatchesExactCountsAtEveryPosition) {
  constexpr std::size_t kWindow = 20;
  const Keys x = random_keys(300, 1, 5);
  const Keys y = random_keys(300, 2, 5);
  const WindowSketcher sketcher({.size = 33, .window = kWindow});
  auto a = sketcher.stream();
  auto b = sketcher.stream();
  for (std::size_t end = 1; end <= x.size(); ++end) {
    a.add(x[end - 1]);
    b.add(y[end - 1]);
    std::map<std::uint64_t, std::pair<int, int>> counts;
    for (std::size_t i = end - std::min(end, kWindow); i < end; ++i) {
      ++counts[x[i]].first;
      ++counts[y[i]].second;
    }
    double in_a = 0;
    double once_in_a = 0;
    double in_both = 0;
    for (const auto& [key, count] : counts) {
      in_a += count.first > 0 ? 1 : 0;
      once_in_a += count.first == 1 ? 1 : 0;
      in_both += count.first > 0 && count.second > 0 ? 1 : 0;
    }
    ASSERT_EQ(jaccard(a.sketch(), b.sketch()), exact(in_both / counts.size()));
    ASSERT_EQ(rarity(a.sketch(), 1), exact(once_in_a / in_a));
  }
}

TEST(Window, KeepsAboutKLogNEntries) {
  // Distinct keys are the worst case: the i-th newest stays with probability
  // min(1, k / i), independently of the others.
  constexpr double kK = 64;
  constexpr double kN = 100000;
  const auto sketch = WindowSketcher({.size = 64, .window = 100000})
                          .sketch(interval(0, 150000));
  const double expected = kK * (1 + std::log(kN / kK));
  EXPECT_NEAR(sketch.entries().size(), expected, 4 * std::sqrt(expected));
}

TEST(Window, RefusesWhatDoesNotFit) {
  EXPECT_TRUE(
      throws_with("window is 0", [] { WindowSketcher({.window = 0}); }));
  EXPECT_TRUE(throws_with("alpha is 2", [] { rarity(WindowSketch(), 2); }));
  EXPECT_TRUE(throws_with<UnlikeSketches>("window: 5 and 6", [] {
    jaccard(WindowSketch({.window = 5}), WindowSketch({.window = 6}));
  }));
  EXPECT_TRUE(throws_with("ages", [] {
    WindowSketch({.window = 5}, {{1, 5}});
  }));
}

}  // namespace
}  // namespace tabsketch::set_tests
