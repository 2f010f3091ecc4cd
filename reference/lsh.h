// Band keys, as docs/specification-text.md defines them.

#ifndef TABSKETCH_REFERENCE_LSH_H_
#define TABSKETCH_REFERENCE_LSH_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "reference/random_stream.h"

namespace tabsketch::reference {

inline std::vector<std::uint64_t> band_keys(
    const std::vector<std::uint32_t>& slots, std::uint64_t seed,
    std::size_t bands, std::size_t rows, bool sampled) {
  const Stream draws{seed, 14, 0};
  const Stream multipliers{seed, 14, 1};
  const std::size_t part = slots.size() / rows;
  std::vector<std::uint64_t> keys;
  for (std::size_t i = 0; i < bands; ++i) {
    std::uint64_t key = multipliers.word((rows + 1) * i);
    for (std::size_t j = 0; j < rows; ++j) {
      std::size_t position = rows * i + j;
      if (sampled)
        position = part * j + (__uint128_t{draws.word(position)} * part >> 64);
      key += multipliers.word((rows + 1) * i + j + 1) * slots[position];
    }
    keys.push_back(key);
  }
  return keys;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_LSH_H_
