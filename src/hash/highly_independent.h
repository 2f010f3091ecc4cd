#ifndef TABSKETCH_SRC_HASH_HIGHLY_INDEPENDENT_H_
#define TABSKETCH_SRC_HASH_HIGHLY_INDEPENDENT_H_

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "kernels/hash/highly_independent.h"
#include "src/hash/tabulation_tables.h"

namespace tabsketch::internal {

template <class K, class Key = typename K::In>
requires std::same_as<K, HighlyIndependentKernel<Key>>
void fill_tables(std::uint64_t seed, typename K::Tables& tables) {
  const std::uint64_t shape = shape_of(8 * sizeof(Key), 16, K::kDerived);
  auto first = tables.first.begin();
  for (int i = 0; i < K::kCharacters; ++i) {
    RandomStream stream(seed, Scheme::kHighlyIndependent, kDerivedTables + i,
                        shape);
    for (std::size_t c = 0; c < K::kAlphabet; ++c) stream.fill(*first++);
  }
  auto second = tables.second.begin();
  for (int j = 0; j < K::kDerived; ++j) {
    RandomStream stream(seed, Scheme::kHighlyIndependent, kSecondTables + j,
                        shape);
    for (std::size_t c = 0; c < K::kAlphabet; ++c) {
      *second++ = static_cast<Key>(stream.next() >> (64 - 8 * sizeof(Key)));
    }
  }
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_HASH_HIGHLY_INDEPENDENT_H_
