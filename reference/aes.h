// AES-128, step by step as FIPS 197 gives it, and the hash that is built on it.

#ifndef TABSKETCH_REFERENCE_AES_H_
#define TABSKETCH_REFERENCE_AES_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "reference/random_stream.h"

namespace tabsketch::reference {

class Aes128 {
 public:
  // Row r of column c is byte r + 4c.
  using Block = std::array<std::uint8_t, 16>;

  explicit Aes128(const Block& key) {
    // The S-box: the inverse in GF(2^8), and then an affine map.
    for (int x = 0; x < 256; ++x) {
      std::uint8_t b = 0;
      for (int y = 1; y < 256; ++y) {
        if (product(x, y) == 1) b = y;
      }
      s_box_[x] = b ^ std::rotl(b, 1) ^ std::rotl(b, 2) ^ std::rotl(b, 3) ^
                  std::rotl(b, 4) ^ 0x63;
      times_2_[x] = product(x, 2);
      times_3_[x] = product(x, 3);
    }
    keys_[0] = key;
    std::uint8_t constant = 1;
    for (int round = 1; round <= 10; ++round) {
      const Block& last = keys_[round - 1];
      Block& next = keys_[round];
      for (int i = 0; i < 4; ++i) {
        next[i] = last[i] ^ s_box_[last[12 + (i + 1) % 4]];
      }
      next[0] ^= constant;
      for (int i = 4; i < 16; ++i) next[i] = last[i] ^ next[i - 4];
      constant = product(constant, 2);
    }
  }

  Block operator()(Block state) const {
    for (int round = 0; round <= 10; ++round) {
      if (round > 0) state = substitute_and_shift_rows(state);
      if (round > 0 && round < 10) state = mix_columns(state);
      for (int i = 0; i < 16; ++i) state[i] ^= keys_[round][i];
    }
    return state;
  }

 private:
  // In GF(2^8), modulo x^8 + x^4 + x^3 + x + 1.
  static std::uint8_t product(int a, int b) {
    int sum = 0;
    for (; b != 0; b /= 2) {
      sum ^= a * (b % 2);
      a = (2 * a) ^ (0x11B * (a / 128));
    }
    return static_cast<std::uint8_t>(sum);
  }

  Block substitute_and_shift_rows(const Block& state) const {
    Block next;
    for (int c = 0; c < 4; ++c) {
      for (int r = 0; r < 4; ++r) {
        next[r + 4 * c] = s_box_[state[r + 4 * ((c + r) % 4)]];
      }
    }
    return next;
  }

  Block mix_columns(const Block& state) const {
    Block next;
    for (int c = 0; c < 4; ++c) {
      const auto row = [&](int r) { return state[r % 4 + 4 * c]; };
      for (int r = 0; r < 4; ++r) {
        next[r + 4 * c] =
            times_2_[row(r)] ^ times_3_[row(r + 1)] ^ row(r + 2) ^ row(r + 3);
      }
    }
    return next;
  }

  std::array<std::uint8_t, 256> s_box_;
  std::array<std::uint8_t, 256> times_2_;
  std::array<std::uint8_t, 256> times_3_;
  std::array<Block, 11> keys_;
};

// Two little-endian numbers.
inline Aes128::Block block_of(std::uint64_t first, std::uint64_t second) {
  Aes128::Block block;
  for (std::size_t byte = 0; byte < 8; ++byte) {
    block[byte] = static_cast<std::uint8_t>(first >> (8 * byte));
    block[8 + byte] = static_cast<std::uint8_t>(second >> (8 * byte));
  }
  return block;
}

inline std::uint64_t half_of(const Aes128::Block& block, std::size_t which) {
  std::uint64_t half = 0;
  for (std::size_t byte = 0; byte < 8; ++byte) {
    half |= std::uint64_t{block[which * 8 + byte]} << (8 * byte);
  }
  return half;
}

class Aes64 {
 public:
  explicit Aes64(std::uint64_t seed)
      : cipher_(block_of(Stream{seed, 16}.word(0), Stream{seed, 16}.word(1))) {}

  // Half i mod 2 of the encrypted block (key, i / 2). The hash is i = 0.
  std::uint64_t operator()(std::uint64_t key, std::uint64_t i = 0) const {
    return half_of(cipher_(block_of(key, i / 2)), i % 2);
  }

 private:
  Aes128 cipher_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_AES_H_
