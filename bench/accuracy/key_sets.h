// The structured sets that weak hash functions fail on.

#ifndef TABSKETCH_BENCH_ACCURACY_KEY_SETS_H_
#define TABSKETCH_BENCH_ACCURACY_KEY_SETS_H_

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <random>
#include <span>
#include <vector>

namespace tabsketch::accuracy {

using Keys = std::vector<std::uint64_t>;

// From `first` up to but excluding `end`.
inline Keys interval(std::uint64_t first, std::uint64_t end) {
  Keys keys(end - first);
  std::iota(keys.begin(), keys.end(), first);
  return keys;
}

// All keys of that many bytes whose bytes are each below `width`.
inline Keys cube(std::uint64_t width, int bytes) {
  Keys keys = {0};
  for (int byte = 0; byte < bytes; ++byte) {
    Keys longer;
    for (const std::uint64_t key : keys) {
      for (std::uint64_t c = 0; c < width; ++c) longer.push_back(key << 8 | c);
    }
    keys = longer;
  }
  return keys;
}

// The standard fixes this generator's output, so every platform gets the same.
inline Keys random_keys(std::size_t count, std::uint64_t seed, int bits = 64) {
  std::mt19937_64 random(seed);
  Keys keys(count);
  for (std::uint64_t& key : keys) key = random() >> (64 - bits);
  return keys;
}

inline Keys joined(Keys a, std::span<const std::uint64_t> b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

// Two sets, and the sizes of their parts.
struct SetPair {
  // Each set gets `common` and a part of `others`, whose keys are all distinct.
  SetPair(const Keys& common, const Keys& others, std::size_t only_in_a)
      : a(joined(common, std::span(others).first(only_in_a))),
        b(joined(common, std::span(others).subspan(only_in_a))),
        both(static_cast<double>(common.size())),
        either(static_cast<double>(common.size() + others.size())) {}

  // Of consecutive integers.
  SetPair(std::size_t only_in_a, std::size_t common, std::size_t only_in_b)
      : SetPair(interval(1, 1 + common),
                interval(1 + common, 1 + common + only_in_a + only_in_b),
                only_in_a) {}

  double jaccard() const { return both / either; }

  Keys a;
  Keys b;
  double both;
  double either;
};

}  // namespace tabsketch::accuracy

#endif  // TABSKETCH_BENCH_ACCURACY_KEY_SETS_H_
