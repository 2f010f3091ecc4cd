// Highway's Compress, for 32- and 64-bit lanes. Where no instruction does it,
// Highway 1.0 looks the permutation up in a local array, which GCC copies to
// the stack at every call. This table is static.

#ifndef TABSKETCH_KERNELS_SIMD_COMPRESS_INL_H_
#define TABSKETCH_KERNELS_SIMD_COMPRESS_INL_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/simd/simd-inl.h"

namespace tabsketch::internal {

// Row m lists the positions of the set bits of m.
alignas(64) inline constexpr auto kSetBitPositions = [] {
  std::array<std::array<std::uint8_t, 8>, 256> rows = {};
  for (std::size_t mask = 0; mask < rows.size(); ++mask) {
    std::size_t count = 0;
    for (std::uint8_t bit = 0; bit < 8; ++bit) {
      if (mask >> bit & 1) rows[mask][count++] = bit;
    }
  }
  return rows;
}();

}  // namespace tabsketch::internal

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// The lanes of `v` that `keep` picks, in order. The other lanes are arbitrary.
template <class D>
HWY_INLINE hn::Vec<D> compress([[maybe_unused]] D d, hn::Vec<D> v,
                               hn::Mask<D> keep) {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_NEON
  const hn::Repartition<std::uint32_t, D> words;
  const hn::Rebind<std::uint8_t, decltype(words)> bytes;
  std::uint8_t bits[8];
  hn::StoreMaskBits(
      words, hn::MaskFromVec(hn::BitCast(words, hn::VecFromMask(d, keep))),
      bits);
  const auto order =
      hn::PromoteTo(words, hn::LoadU(bytes, kSetBitPositions[bits[0]].data()));
  return hn::BitCast(d, hn::TableLookupLanes(hn::BitCast(words, v),
                                             hn::IndicesFromVec(words, order)));
#else
  return hn::Compress(v, keep);
#endif
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SIMD_COMPRESS_INL_H_
