// The tables are far larger than a core's cache, so the time goes on misses. A
// block of keys finishes the first stage before any starts the second; within a
// stage no load waits for another, and the core overlaps as many as it can.

#ifndef TABSKETCH_KERNELS_HASH_HIGHLY_INDEPENDENT_INL_H_
#define TABSKETCH_KERNELS_HASH_HIGHLY_INDEPENDENT_INL_H_

#include <algorithm>
#include <cstddef>

#include "kernels/hash/highly_independent.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

template <class Key, class K = HighlyIndependentKernel<Key>>
std::size_t tabulate_twice(const typename K::Tables& tables, const Key* keys,
                           std::size_t count, Key* out) {
  constexpr std::size_t kBlock = 64;
  typename K::Derived derived[kBlock];
  for (std::size_t start = 0; start < count; start += kBlock) {
    const std::size_t size = std::min(kBlock, count - start);
    for (std::size_t i = 0; i < size; ++i)
      derived[i] = K::start(tables, keys[start + i]);
    for (std::size_t i = 0; i < size; ++i)
      out[start + i] = K::finish(tables, derived[i]);
  }
  return count;
}

template <class Key>
constexpr Strategies<HighlyIndependentKernel<Key>> strategies(
    HighlyIndependentKernel<Key> /*kernel*/) {
  return {.scalar = tabulate_twice<Key>};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_HASH_HIGHLY_INDEPENDENT_INL_H_
