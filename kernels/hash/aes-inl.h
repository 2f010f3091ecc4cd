// Which of the functions in kernels/hash/aes.h each target offers.

#ifndef TABSKETCH_KERNELS_HASH_AES_INL_H_
#define TABSKETCH_KERNELS_HASH_AES_INL_H_

#include "kernels/hash/aes.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/variant.h"

namespace tabsketch::internal::HWY_NAMESPACE {

constexpr Strategies<AesKernel> strategies(AesKernel /*kernel*/) {
  Strategies<AesKernel> all = {.scalar = aes_by_tables};
#if defined(__x86_64__) || defined(__AARCH64EL__)
  all.aes = aes_by_128_bits;
#endif
#if TABSKETCH_HAVE_AVX2
  all.vaes = HWY_TARGET == HWY_AVX3_DL ? aes_by_512_bits : aes_by_256_bits;
#endif
  return all;
}

constexpr Strategies<AesBlocksKernel> strategies(AesBlocksKernel /*kernel*/) {
  Strategies<AesBlocksKernel> all = {.scalar = encrypt_by_tables};
#if defined(__x86_64__) || defined(__AARCH64EL__)
  all.aes = encrypt_by_128_bits;
#endif
#if TABSKETCH_HAVE_AVX2
  all.vaes =
      HWY_TARGET == HWY_AVX3_DL ? encrypt_by_512_bits : encrypt_by_256_bits;
#endif
  return all;
}

}  // namespace tabsketch::internal::HWY_NAMESPACE

#endif  // TABSKETCH_KERNELS_HASH_AES_INL_H_
