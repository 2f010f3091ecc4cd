// AES in plain C++: the key schedule, and the cipher for CPUs without AES
// instructions. Its time depends on the key, which is no secret here.

#include <bit>

#include "kernels/hash/aes.h"
#include "kernels/sketch/reduce.h"

namespace tabsketch::internal {
namespace {

// The four columns of a block. Row r is byte r of each.
using Columns = std::array<std::uint32_t, 4>;

constexpr std::uint8_t times_x(std::uint8_t a) {
  return static_cast<std::uint8_t>(a << 1 ^ (a >> 7) * 0x1B);
}

// The powers of 3 are all of GF(2^8) but 0, and 3^(255 - i) inverts 3^i.
constexpr auto kSBox = [] {
  std::array<std::uint8_t, 256> powers = {1};
  for (std::size_t i = 1; i < 256; ++i) {
    powers[i] = powers[i - 1] ^ times_x(powers[i - 1]);
  }
  std::array<std::uint8_t, 256> box = {0x63};
  for (std::size_t i = 0; i < 255; ++i) {
    std::uint8_t& entry = box[powers[i]] = 0x63;
    for (int by = 0; by < 5; ++by) entry ^= std::rotl(powers[255 - i], by);
  }
  return box;
}();

// What a byte of each row adds to its column, through SubBytes and MixColumns.
constexpr auto kMixedColumns = [] {
  std::array<std::array<std::uint32_t, 256>, 4> tables = {};
  for (std::size_t x = 0; x < 256; ++x) {
    const std::uint32_t once = kSBox[x];
    const std::uint32_t twice = times_x(kSBox[x]);
    const std::uint32_t column =
        twice | once << 8 | once << 16 | (twice ^ once) << 24;
    for (int row = 0; row < 4; ++row) {
      tables[row][x] = std::rotl(column, 8 * row);
    }
  }
  return tables;
}();

std::uint32_t substitute(int row, std::uint32_t column) {
  return std::uint32_t{kSBox[column >> (8 * row) & 0xFF]} << (8 * row);
}

Columns columns_of(const AesBlock& block) {
  return {static_cast<std::uint32_t>(block[0]),
          static_cast<std::uint32_t>(block[0] >> 32),
          static_cast<std::uint32_t>(block[1]),
          static_cast<std::uint32_t>(block[1] >> 32)};
}

AesBlock block_of(const Columns& columns) {
  return {columns[0] | std::uint64_t{columns[1]} << 32,
          columns[2] | std::uint64_t{columns[3]} << 32};
}

// One round. part(row, column) is what that row of a column adds to the column
// that ShiftRows moves it to.
template <class Part>
Columns run_round(const Columns& state, const AesBlock& key, const Part& part) {
  Columns next = columns_of(key);
#pragma GCC unroll 4
  for (int c = 0; c < 4; ++c) {
#pragma GCC unroll 4
    for (int row = 0; row < 4; ++row) {
      next[c] ^= part(row, state[(c + row) % 4]);
    }
  }
  return next;
}

AesBlock encrypted(const AesRoundKeys& keys, const AesBlock& block) {
  const AesBlock& first = keys.of_round[0];
  Columns state = columns_of({block[0] ^ first[0], block[1] ^ first[1]});
  for (std::size_t round = 1; round < 10; ++round) {
    state = run_round(state, keys.of_round[round], [](int row, auto column) {
      return kMixedColumns[row][column >> (8 * row) & 0xFF];
    });
  }
  return block_of(run_round(state, keys.of_round[10], substitute));
}

}  // namespace

AesRoundKeys::AesRoundKeys(AesBlock key) : of_round{key} {
  Columns columns = columns_of(key);
  std::uint8_t constant = 1;
  for (std::size_t round = 1; round < of_round.size(); ++round) {
    const std::uint32_t turned = std::rotr(columns[3], 8);
    std::uint32_t carried = constant;
    for (int row = 0; row < 4; ++row) carried ^= substitute(row, turned);
    for (std::uint32_t& column : columns) carried = column ^= carried;
    of_round[round] = block_of(columns);
    constant = times_x(constant);
  }
}

std::size_t aes_by_tables(const AesRun& aes, const std::uint64_t* keys,
                          std::size_t count, std::uint64_t* out) {
  const auto [first, width] = aes.run;
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < width; j += 2) {
      const AesBlock block =
          encrypted(*aes.round_keys, {keys[i], (first + j) / 2});
      *out++ = block[0];
      if (width > 1) *out++ = block[1];
    }
  }
  return count * width;
}

std::size_t aes_by_tables(const AesRoundKeys& keys, const std::uint64_t* words,
                          std::size_t count, std::uint64_t* out) {
  for (std::size_t i = 0; i + 1 < count; i += 2) {
    const AesBlock block = encrypted(keys, {words[i], words[i + 1]});
    out[i] = block[0];
    out[i + 1] = block[1];
  }
  return count / 2 * 2;
}

std::size_t aes_by_tables(const AesSlotsKernel::Tables& aes,
                          const std::uint64_t* keys, std::size_t count,
                          std::uint32_t* out) {
  for (std::size_t i = 0; i < count; ++i) {
    const AesBlock block = encrypted(*aes.round_keys, {keys[i], 0});
    SlotRule::update({out, aes.size}, block[0]);
    if (aes.seconds != nullptr) aes.seconds[i] = block[1];
  }
  return aes.size;
}

}  // namespace tabsketch::internal
