// Philox4x64-10 (Salmon, Moraes, Dror and Shaw, 2011), and the streams of
// words that docs/specification.md builds from it.

#ifndef TABSKETCH_REFERENCE_RANDOM_STREAM_H_
#define TABSKETCH_REFERENCE_RANDOM_STREAM_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace tabsketch::reference {

inline std::array<std::uint64_t, 4> philox(std::array<std::uint64_t, 4> x,
                                           std::array<std::uint64_t, 2> key) {
  for (int round = 0; round < 10; ++round) {
    const __uint128_t p = __uint128_t{0xD2E7470EE14C6C93} * x[0];
    const __uint128_t q = __uint128_t{0xCA5A826395121157} * x[2];
    x = {static_cast<std::uint64_t>(q >> 64) ^ x[1] ^ key[0],
         static_cast<std::uint64_t>(q),
         static_cast<std::uint64_t>(p >> 64) ^ x[3] ^ key[1],
         static_cast<std::uint64_t>(p)};
    key = {key[0] + 0x9E3779B97F4A7C15, key[1] + 0xBB67AE8584CAA73B};
  }
  return x;
}

struct Stream {
  std::uint64_t seed = 0;
  std::uint64_t scheme = 0;
  std::uint64_t table = 0;
  std::uint64_t shape = 0;

  std::uint64_t word(std::uint64_t i) const {
    return philox({i / 4, table, scheme, shape}, {seed, 0})[i % 4];
  }

  // The first `count` words.
  std::vector<std::uint64_t> words(std::size_t count) const {
    std::vector<std::uint64_t> all;
    for (std::uint64_t block = 0; all.size() < count; ++block) {
      for (const auto word : philox({block, table, scheme, shape}, {seed, 0})) {
        all.push_back(word);
      }
    }
    all.resize(count);
    return all;
  }
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_RANDOM_STREAM_H_
