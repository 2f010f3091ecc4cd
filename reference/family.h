// The sequence of hashes H(x, 0), H(x, 1), ... that each family but the default
// gives a sketch for the key x.

#ifndef TABSKETCH_REFERENCE_FAMILY_H_
#define TABSKETCH_REFERENCE_FAMILY_H_

#include <cstdint>
#include <functional>

#include "reference/aes.h"
#include "reference/random_stream.h"
#include "reference/tabulation.h"

namespace tabsketch::reference {

using Family = std::function<std::uint64_t(std::uint64_t x, std::uint64_t i)>;

inline std::uint64_t family_seed(std::uint64_t seed) {
  return Stream{seed, 17}.word(0);
}

inline Family aes_family(std::uint64_t seed) {
  return Aes64(family_seed(seed));
}

// Mixed tabulation of the key's four characters and, after the first hash, i.
inline Family mixed16_family(std::uint64_t seed) {
  const Shape shape = {64, 16, 4};
  return [hash = Tables(family_seed(seed), 3, shape, 0, 4),
          derive = Tables(family_seed(seed), 3, shape, 16, 4),
          second = Tables(family_seed(seed), 3, shape, 32, 4),
          fifth = Stream{seed, 17, 1}](std::uint64_t x, std::uint64_t i) {
    if (i == 0) return hash(x) ^ second(derive(x));
    return hash(x) ^ fifth.word(2 * i) ^
           second(derive(x) ^ fifth.word(2 * i + 1));
  };
}

// Output i of the SplitMix64 generator with this state.
inline std::uint64_t splitmix64(std::uint64_t state, std::uint64_t i) {
  std::uint64_t z = state + i * 0x9E3779B97F4A7C15;
  z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
  z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
  return z ^ (z >> 31);
}

inline Family ready_made_family(std::uint64_t seed) {
  return [s = family_seed(seed)](std::uint64_t x, std::uint64_t i) {
    return i == 0 ? x : splitmix64(x + s, i);
  };
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_FAMILY_H_
