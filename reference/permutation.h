// Tabulation-permutation (Aamand, Knudsen, Knudsen, Rasmussen and Thorup,
// 2020), with 8-bit characters.

#ifndef TABSKETCH_REFERENCE_PERMUTATION_H_
#define TABSKETCH_REFERENCE_PERMUTATION_H_

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "reference/tabulation.h"

namespace tabsketch::reference {

class PermutationTabulation {
 public:
  PermutationTabulation(std::uint64_t seed, int key_bits)
      : shape_{key_bits, 8, key_bits / 8},
        simple_(seed, 27, shape_, 16, shape_.characters()) {
    const Tables draws(seed, 27, shape_, 32, shape_.characters());
    for (int j = 0; j < shape_.characters(); ++j) {
      std::vector<std::uint64_t>& shuffled = permutations_.emplace_back(256);
      std::iota(shuffled.begin(), shuffled.end(), 0);
      for (int v = 0; v < 256; ++v) {
        std::swap(shuffled[v], shuffled[draws.entry(j, v) % (v + 1)]);
      }
    }
  }

  std::uint64_t operator()(std::uint64_t key) const {
    std::uint64_t hash = 0;
    for (int j = 0; j < shape_.characters(); ++j) {
      hash |= permutations_[j][shape_.character(simple_(key), j)] << (8 * j);
    }
    return hash;
  }

 private:
  Shape shape_;
  Tables simple_;
  std::vector<std::vector<std::uint64_t>> permutations_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_PERMUTATION_H_
