// The cells of an invertible Bloom filter.

#ifndef TABSKETCH_REFERENCE_BLOOM_FILTER_H_
#define TABSKETCH_REFERENCE_BLOOM_FILTER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "reference/random_stream.h"
#include "reference/tabulation.h"

namespace tabsketch::reference {

// For each of the m cells: the count, the sum of keys and the sum of checks.
inline std::vector<std::uint64_t> bloom_cells(
    const std::vector<std::uint64_t>& keys, std::uint64_t seed, std::size_t m) {
  const Stream seeds{seed, 12};
  const std::array place = {SimpleTabulation(seeds.word(0), 64),
                            SimpleTabulation(seeds.word(1), 64)};
  const MixedTabulation check(seeds.word(2), 64);
  std::vector<std::uint64_t> words(3 * m);
  for (const std::uint64_t key : keys) {
    for (std::size_t i = 0; i < 4; ++i) {
      const std::uint64_t half = place[i / 2](key) >> (i % 2 * 32) & 0xFFFFFFFF;
      const std::uint64_t bits = half * 0x9E3779B9 & 0xFFFFFFFF;
      const std::size_t width = (i + 1) * m / 4 - i * m / 4;
      const std::size_t cell = i * m / 4 + (bits * width >> 32);
      words[3 * cell] += 1;
      words[3 * cell + 1] += key;
      words[3 * cell + 2] += check(key);
    }
  }
  return words;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_BLOOM_FILTER_H_
