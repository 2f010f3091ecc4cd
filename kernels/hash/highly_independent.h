// Double tabulation with c characters of 16 bits and 6c derived ones. An entry
// of `first` is a character's share in all of them, four to a word.

#ifndef TABSKETCH_KERNELS_HASH_HIGHLY_INDEPENDENT_H_
#define TABSKETCH_KERNELS_HASH_HIGHLY_INDEPENDENT_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

#include "kernels/simd/lookup.h"

namespace tabsketch::internal {

template <class Key>
struct HighlyIndependentKernel {
  using In = Key;
  using Out = Key;

  static constexpr std::size_t kAlphabet = 65536;
  static constexpr int kCharacters = sizeof(Key) / 2;
  static constexpr int kDerived = 6 * kCharacters;
  using Derived = std::array<std::uint64_t, kDerived / 4>;

  struct alignas(64) Tables {
    std::array<Derived, kCharacters * kAlphabet> first;
    std::array<Key, kDerived * kAlphabet> second;
  };

  [[gnu::always_inline]] static Derived start(const Tables& tables, Key key) {
    Derived sum{};
    for_each_character<kCharacters, 16>(
        key, [&](std::size_t table, std::size_t character)
                 __attribute__((always_inline)) {
                   for (std::size_t i = 0; i < sum.size(); ++i)
                     sum[i] ^= tables.first[table + character][i];
                 });
    return sum;
  }

  [[gnu::always_inline]] static Key finish(const Tables& tables,
                                           const Derived& derived) {
    Key sum = 0;
#pragma GCC unroll 6
    for (std::size_t i = 0; i < derived.size(); ++i) {
      sum = look_up<4, 16>(&tables.second[4 * i * kAlphabet], derived[i], sum);
    }
    return sum;
  }

  static Key hash(const Tables& tables, Key key) {
    return finish(tables, start(tables, key));
  }

  static std::string name() {
    return "highly_independent" + std::to_string(8 * sizeof(Key));
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_HIGHLY_INDEPENDENT_H_
