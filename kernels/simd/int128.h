#ifndef TABSKETCH_KERNELS_SIMD_INT128_H_
#define TABSKETCH_KERNELS_SIMD_INT128_H_

namespace tabsketch::internal {

using Uint128 = __uint128_t;

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SIMD_INT128_H_
