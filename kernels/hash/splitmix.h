// SplitMix64 (Steele, Lea and Flood, 2014), which stretches a ready-made hash
// into the further hashes that the fast sketch of a small set needs.

#ifndef TABSKETCH_KERNELS_HASH_SPLITMIX_H_
#define TABSKETCH_KERNELS_HASH_SPLITMIX_H_

#include <cstdint>
#include <string>

#include "kernels/hash/hash_run.h"

namespace tabsketch::internal {

struct SplitMix {
  static constexpr std::uint64_t kIncrement = 0x9E3779B97F4A7C15;
  static constexpr std::uint64_t kFirstFactor = 0xBF58476D1CE4E5B9;
  static constexpr std::uint64_t kSecondFactor = 0x94D049BB133111EB;

  static std::uint64_t mix(std::uint64_t state) {
    state = (state ^ state >> 30) * kFirstFactor;
    state = (state ^ state >> 27) * kSecondFactor;
    return state ^ state >> 31;
  }

  std::uint64_t seed;
  HashRun run;  // Short or long.
};

// H(x, i) = mix(x + seed + i × kIncrement).
struct SplitMixKernel {
  using Tables = SplitMix;
  using In = std::uint64_t;
  using Out = std::uint64_t;

  static std::string name() { return "splitmix"; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_SPLITMIX_H_
