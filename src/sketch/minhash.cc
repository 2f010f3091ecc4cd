#include "src/sketch/minhash.h"

#include <numeric>

#include "dispatch/dispatch.h"
#include "src/base/random_stream.h"
#include "src/hash/tabulation_tables.h"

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

// One random stream gives one table of so many slots.
constexpr std::size_t kStreamSlots = 64;

// Fills the first kStreamSlots entries of 256 rows of `width` entries.
void fill_rows(RandomStream& stream, std::uint32_t* rows, std::size_t width) {
  for (std::size_t c = 0; c < 256; ++c) {
    std::array<std::uint64_t, kStreamSlots / 2> words;
    stream.fill(words);
    std::uint32_t* row = rows + c * width;
    for (std::size_t j = 0; j < words.size(); ++j) {
      row[2 * j] = static_cast<std::uint32_t>(words[j]);
      row[2 * j + 1] = static_cast<std::uint32_t>(words[j] >> 32);
    }
  }
}

// The tables of the slots from `first` on.
template <std::size_t kSlots>
void fill_tile(std::uint64_t seed, std::size_t first,
               MinHashTile<kSlots>& tile) {
  for (std::size_t slot = 0; slot < kSlots; slot += kStreamSlots) {
    for (std::size_t i = 0; i < 8; ++i) {
      RandomStream stream(seed, Scheme::kMinHash, i,
                          (first + slot) / kStreamSlots);
      fill_rows(stream, &tile.full[i * MinHashTile<kSlots>::kTableSize + slot],
                kSlots);
    }
  }
  fold_high_zeros<kSlots>(tile.full.data());
  for (std::size_t i = 0; i < tile.full.size(); ++i) {
    tile.top[i] = static_cast<std::uint8_t>(tile.full[i] >> 24);
  }
}

}  // namespace

MinHashEngine::MinHashEngine(std::size_t size, std::uint64_t seed)
    : size_(size) {
  const std::size_t wide = wide_tiles_for(size);
  wide_ = std::make_unique_for_overwrite<MinHashTile<kWideTile>[]>(wide);
  for (std::size_t i = 0; i < wide; ++i) {
    fill_tile(seed, i * kWideTile, wide_[i]);
  }
  if (size > wide * kWideTile) {
    narrow_ = std::make_unique_for_overwrite<MinHashTile<kNarrowTile>>();
    fill_tile(seed, wide * kWideTile, *narrow_);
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
