// Thorup's double tabulation (2013), with c characters of 16 bits and 6c
// derived ones. Each entry of its large tables is drawn when it is needed.

#ifndef TABSKETCH_REFERENCE_HIGHLY_INDEPENDENT_H_
#define TABSKETCH_REFERENCE_HIGHLY_INDEPENDENT_H_

#include <cstdint>

#include "reference/tabulation.h"

namespace tabsketch::reference {

class HighlyIndependentTabulation {
 public:
  HighlyIndependentTabulation(std::uint64_t seed, int key_bits)
      : seed_(seed), shape_{key_bits, 16, 6 * key_bits / 16} {}

  std::uint64_t operator()(std::uint64_t key) const {
    const int words = shape_.derived_characters / 4;
    std::uint64_t hash = 0;
    for (int q = 0; q < words; ++q) {
      std::uint64_t four = 0;
      for (int i = 0; i < shape_.characters(); ++i) {
        four ^= entry(16 + i, words * shape_.character(key, i) + q);
      }
      for (int j = 0; j < 4; ++j)
        hash ^= entry(32 + 4 * q + j, shape_.character(four, j));
    }
    return shape_.top(hash);
  }

 private:
  std::uint64_t entry(std::uint64_t table, std::uint64_t index) const {
    const std::uint64_t code =
        shape_.key_bits + 256 * 16 + 65536 * shape_.derived_characters;
    return Stream{seed_, 28, table, code}.word(index);
  }

  std::uint64_t seed_;
  Shape shape_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_HIGHLY_INDEPENDENT_H_
