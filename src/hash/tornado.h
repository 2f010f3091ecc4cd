#ifndef TABSKETCH_SRC_HASH_TORNADO_H_
#define TABSKETCH_SRC_HASH_TORNADO_H_

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "kernels/hash/tornado.h"
#include "src/hash/tabulation_tables.h"

namespace tabsketch::internal {

template <class K, class Key = typename K::In>
requires std::same_as<K, TornadoKernel<Key>>
void fill_tables(std::uint64_t seed, typename K::Tables& tables) {
  const std::uint64_t shape = shape_of(8 * sizeof(Key), 8, K::kDerived);
  for (std::size_t i = 0; i < K::kCharacters; ++i) {
    RandomStream(seed, Scheme::kTornado, i, shape)
        .fill({&tables.hash[256 * i], 256});
    RandomStream(seed, Scheme::kTornado, kDerivedTables + i, shape)
        .fill({&tables.shares[256 * i], 256});
  }
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_HASH_TORNADO_H_
