#include "sketches/minhash.h"

#include <numeric>

#include "dispatch/dispatch.h"
#include "sketches/random_stream.h"
#include "sketches/tabulation_tables.h"

namespace tabsketch::internal {
namespace {

// Moves entry 0 of the last four of eight tables into the first table. Every
// key's sum stays as it was, and zero high characters add nothing to it. An
// entry is kWidth values long.
template <std::size_t kWidth, class T>
void fold_high_zeros(T* tables) {
  for (std::size_t i = 4; i < 8; ++i) {
    T* high = tables + i * 256 * kWidth;
    std::array<T, kWidth> zero;
    std::copy_n(high, kWidth, zero.begin());
    for (T* table : {tables, high}) {
      for (std::size_t c = 0; c < 256; ++c) {
        for (std::size_t j = 0; j < kWidth; ++j) {
          table[c * kWidth + j] ^= zero[j];
        }
      }
    }
  }
}

void fill_tile(std::uint64_t seed, std::size_t index, MinHashTile& tile) {
  for (std::size_t i = 0; i < 8; ++i) {
    RandomStream stream(seed, Scheme::kMinHash, i, index);
    for (std::size_t c = 0; c < 256; ++c) {
      std::array<std::uint64_t, kTileSlots / 2> words;
      stream.fill(words);
      std::uint32_t* row = &tile.full[(i * 256 + c) * kTileSlots];
      for (std::size_t j = 0; j < words.size(); ++j) {
        row[2 * j] = static_cast<std::uint32_t>(words[j]);
        row[2 * j + 1] = static_cast<std::uint32_t>(words[j] >> 32);
      }
    }
  }
  fold_high_zeros<kTileSlots>(tile.full.data());
  for (std::size_t i = 0; i < tile.full.size(); ++i) {
    tile.top[i] = static_cast<std::uint8_t>(tile.full[i] >> 24);
  }
}

}  // namespace

MinHashEngine::MinHashEngine(std::size_t size, std::uint64_t seed)
    : size_(size),
      tiles_(new MinHashTile[(size + kTileSlots - 1) / kTileSlots]) {
  for (std::size_t index = 0; index * kTileSlots < size; ++index) {
    fill_tile(seed, index, tiles_[index]);
  }
  for (std::size_t i = 1; i < 8; ++i) {
    RandomStream stream(seed, Scheme::kMinHash, kDerivedTables + i);
    for (std::size_t c = 0; c < 256; ++c) {
      twister_[i * 256 + c] = static_cast<std::uint8_t>(stream.next());
    }
  }
  std::iota(twister_.begin(), twister_.begin() + 256, 0);
  fold_high_zeros<1>(twister_.data());
}

void MinHashEngine::update(std::span<const std::uint64_t> keys,
                           std::uint32_t* slots) const {
  dispatch<MinHashKernel<std::uint64_t>>(tables(), keys.data(), keys.size(),
                                         slots);
}

void MinHashEngine::update(std::span<const std::uint32_t> keys,
                           std::uint32_t* slots) const {
  dispatch<MinHashKernel<std::uint32_t>>(tables(), keys.data(), keys.size(),
                                         slots);
}

}  // namespace tabsketch::internal
