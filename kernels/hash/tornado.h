// Tornado tabulation with 8-bit characters and four derived ones.
//
// Each of the c + 4 characters picks a hash and a word of five bytes, which are
// its shares in the last character's twist and in each derived character. The
// words are XORed as they come, and a byte of their sum is read once all the
// characters before it have had their say. Later words change that byte too,
// but it is never read again.

#ifndef TABSKETCH_KERNELS_HASH_TORNADO_H_
#define TABSKETCH_KERNELS_HASH_TORNADO_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

#include "kernels/simd/lookup.h"

namespace tabsketch::internal {

template <class Key>
struct TornadoKernel {
  using In = Key;
  using Out = Key;

  static constexpr int kKept =
      sizeof(Key) - 1;  // The characters before the twist.
  static constexpr int kDerived = 4;
  static constexpr int kCharacters = sizeof(Key) + kDerived;

  struct alignas(64) Tables {
    std::array<std::uint64_t, kCharacters * 256> hash;  // In the top bits.
    std::array<std::uint64_t, kCharacters * 256> shares;
  };

  // The characters that depend on no lookup.
  [[gnu::always_inline]] static Row start(const Tables& tables, Key key) {
    Row sum = {0, std::uint64_t{key} >> (8 * kKept)};
    for_each_character<kKept, 8>(
        std::uint64_t{key}, [&](std::size_t table, std::size_t character)
                                __attribute__((always_inline)) {
                                  sum ^=
                                      {(tables.hash.data() + table)[character],
                                       (tables.shares.data() +
                                        table)[character]};
                                  keep_scalar(sum);
                                });
    return sum;
  }

  // The twisted character is step 0, and the derived ones follow.
  [[gnu::always_inline]] static void take(const Tables& tables, int step,
                                          Row& sum) {
    const std::size_t at =
        (kKept + step) * 256 + (sum.derived >> (8 * step) & 255);
    sum ^= {tables.hash[at], tables.shares[at]};
  }

  [[gnu::always_inline]] static Key result(const Row& sum) {
    return static_cast<Key>(sum.hash >> (64 - 8 * sizeof(Key)));
  }

  static Key hash(const Tables& tables, Key key) {
    Row sum = start(tables, key);
#pragma GCC unroll 5
    for (int step = 0; step <= kDerived; ++step) take(tables, step, sum);
    return result(sum);
  }

  static std::string name() {
    return "tornado" + std::to_string(8 * sizeof(Key));
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_TORNADO_H_
