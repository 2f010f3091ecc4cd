// look_up() of kernels/simd/lookup.h, a vector of words at a time.

#ifndef TABSKETCH_KERNELS_SIMD_GATHER_INL_H_
#define TABSKETCH_KERNELS_SIMD_GATHER_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// Entries are kStride lanes apart, so that one field of a Row can be gathered.
template <int kChars, int kBits = 8, int kStride = 1, class D>
HWY_INLINE hn::Vec<D> gather(D d, const hn::TFromD<D>* tables,
                             hn::Vec<D> words) {
  constexpr std::size_t kAlphabet = std::size_t{1} << kBits;
  const hn::RebindToSigned<D> signed_tag;
  auto sum = hn::Zero(d);
#pragma GCC unroll 8
  for (int i = 0; i < kChars; ++i) {
    auto index = hn::And(words, hn::Set(d, kAlphabet - 1));
    if constexpr (kStride == 2) index = hn::Add(index, index);
    sum = hn::Xor(sum, hn::GatherIndex(d, tables + i * kAlphabet * kStride,
                                       hn::BitCast(signed_tag, index)));
    words = hn::ShiftRight<kBits>(words);
  }
  return sum;
}

// Keys of either width, as 64-bit lanes.
template <class D, class Key>
HWY_INLINE hn::Vec<D> load_wide(D d, const Key* keys) {
  if constexpr (sizeof(Key) == 8) {
    return hn::LoadU(d, keys);
  } else {
    return hn::PromoteTo(d, hn::LoadU(hn::Rebind<Key, D>(), keys));
  }
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SIMD_GATHER_INL_H_
