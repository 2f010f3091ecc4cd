// Fast hashes in common use, none of which has a proof for every input.

#ifndef TABSKETCH_BENCH_HASH_BASELINES_H_
#define TABSKETCH_BENCH_HASH_BASELINES_H_

#include <array>
#include <bit>
#include <cstdint>

namespace tabsketch::bench {

inline std::uint64_t splitmix64(std::uint64_t x) {
  x += 0x9E3779B97F4A7C15;
  x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
  x = (x ^ x >> 27) * 0x94D049BB133111EB;
  return x ^ x >> 31;
}

// MurmurHash3 x86-32 of four bytes.
inline std::uint32_t murmur3_32(std::uint32_t key, std::uint32_t seed) {
  std::uint32_t h = seed ^ std::rotl(key * 0xCC9E2D51, 15) * 0x1B873593;
  h = (std::rotl(h, 13) * 5 + 0xE6546B64) ^ 4;
  h = (h ^ h >> 16) * 0x85EBCA6B;
  h = (h ^ h >> 13) * 0xC2B2AE35;
  return h ^ h >> 16;
}

// MurmurHash3 x64-128 of eight bytes.
inline std::array<std::uint64_t, 2> murmur3_128(std::uint64_t key,
                                                std::uint64_t seed) {
  const auto mix = [](std::uint64_t h) {
    h = (h ^ h >> 33) * 0xFF51AFD7ED558CCD;
    h = (h ^ h >> 33) * 0xC4CEB9FE1A85EC53;
    return h ^ h >> 33;
  };
  std::uint64_t second = seed ^ 8;
  std::uint64_t first =
      second ^ std::rotl(key * 0x87C37B91114253D5, 31) * 0x4CF5AD432745937F;
  first += second;
  second = mix(second + first);
  first = mix(first) + second;
  return {first, second + first};
}

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_HASH_BASELINES_H_
