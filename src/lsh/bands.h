// Which slots each band reads, and the key that they make.
// docs/specification-text.md defines both.

#ifndef TABSKETCH_SRC_LSH_BANDS_H_
#define TABSKETCH_SRC_LSH_BANDS_H_

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "kernels/simd/int128.h"
#include "src/base/random_stream.h"
#include "tabsketch/lsh_plan.h"

namespace tabsketch::internal {

// `rows` positions for each band.
inline std::vector<std::uint32_t> band_positions(
    const AlignedParameters& parameters, LshScheme scheme, std::size_t bands,
    std::size_t rows) {
  std::vector<std::uint32_t> positions(bands * rows);
  std::iota(positions.begin(), positions.end(), 0);
  if (scheme == LshScheme::kSampled) {
    RandomStream draws(parameters.seed, Scheme::kLsh, 0);
    const std::size_t part = parameters.size / rows;
    for (std::uint32_t& position : positions) {
      position = static_cast<std::uint32_t>(
          position % rows * part + (Uint128{draws.next()} * part >> 64));
    }
  }
  return positions;
}

// 1 + `rows` for each band.
inline std::vector<std::uint64_t> band_multipliers(std::uint64_t seed,
                                                   std::size_t bands,
                                                   std::size_t rows) {
  std::vector<std::uint64_t> multipliers(bands * (rows + 1));
  RandomStream(seed, Scheme::kLsh, 1).fill(multipliers);
  return multipliers;
}

// Dietzfelbinger's multilinear hash, whose top 32 bits are strongly universal.
inline void hash_bands(const std::uint32_t* slots,
                       const std::uint32_t* position,
                       const std::uint64_t* multiplier, std::size_t rows,
                       std::span<std::uint64_t> keys) {
  for (std::uint64_t& key : keys) {
    std::uint64_t sum = *multiplier++;
    for (std::size_t row = 0; row < rows; ++row) {
      sum += *multiplier++ * slots[*position++];
    }
    key = sum;
  }
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_LSH_BANDS_H_
