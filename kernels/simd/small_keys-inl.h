// Row numbers and vocabulary ids are often held in 64 bits. The sketches'
// tables give a key below 2^32 in four lookups, where others take eight.

#ifndef TABSKETCH_KERNELS_SIMD_SMALL_KEYS_INL_H_
#define TABSKETCH_KERNELS_SIMD_SMALL_KEYS_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// Whether there are keys, and all are below 2^32. The first key alone decides
// for random ones.
HWY_INLINE bool are_small(const std::uint64_t* keys, std::size_t count) {
  if (count == 0 || keys[0] >> 32 != 0) return false;
  std::uint64_t any = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) any |= keys[i];
  return any >> 32 == 0;
}

// A kernel that leaves small keys to kSmall. The two stay separate functions,
// since neither's loop has a register to spare.
template <auto kSmall, auto kAny, class Tables, class Key, class Out>
std::size_t by_key_size(const Tables& tables, const Key* keys,
                        std::size_t count, Out* out) {
  if constexpr (sizeof(Key) == 8) {
    if (are_small(keys, count)) return kSmall(tables, keys, count, out);
  }
  return kAny(tables, keys, count, out);
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SIMD_SMALL_KEYS_INL_H_
