// Which of the functions in kernels/hash/aes.h each target offers.

#ifndef TABSKETCH_KERNELS_HASH_AES_INL_H_
#define TABSKETCH_KERNELS_HASH_AES_INL_H_

#include <concepts>

#include "kernels/hash/aes.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/variant.h"

namespace tabsketch::internal::HWY_NAMESPACE {

template <class Kernel>
requires std::same_as<Kernel, AesKernel> ||
    std::same_as<Kernel, AesBlocksKernel> ||
    std::same_as<Kernel, AesSlotsKernel>
constexpr Strategies<Kernel> strategies(Kernel /*kernel*/) {
  Strategies<Kernel> all = {.scalar = aes_by_tables};
#if defined(__x86_64__) || defined(__AARCH64EL__)
  all.aes = aes_by_128_bits;
#endif
#if HWY_TARGET == HWY_AVX3_DL
  all.vaes = aes_by_512_bits;
#elif TABSKETCH_HAVE_AVX2
  all.vaes = aes_by_256_bits;
#endif
  return all;
}

}  // namespace tabsketch::internal::HWY_NAMESPACE

#endif  // TABSKETCH_KERNELS_HASH_AES_INL_H_
