// look_up() of kernels/simd/lookup.h on byte-sliced tables. A block of words is
// transposed so that each character fills whole vectors. Each byte of the
// entries is then a table of 256 bytes, which fits in registers and serves a
// whole vector of characters per lookup.

#ifndef TABSKETCH_KERNELS_SIMD_PERMUTE_INL_H_
#define TABSKETCH_KERNELS_SIMD_PERMUTE_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/simd/simd-inl.h"

#if TABSKETCH_HAVE_PERMUTE
HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// Words per block: enough to repay loading each table into registers.
inline constexpr std::size_t kPlaneSize = 256;

// One byte of each word of a block.
struct alignas(64) Plane {
  std::uint8_t bytes[kPlaneSize];
};

// planes[j].bytes[i] = byte j of words[i].
template <class Word>
HWY_INLINE void split_into_planes(const Word* words, Plane* planes) {
  const ByteTable::Tag d;
  const std::size_t lanes = hn::Lanes(d);
  for (std::size_t i = 0; i < kPlaneSize; i += lanes) {
    const auto* in = reinterpret_cast<const std::uint8_t*>(words + i);
    hn::Vec<ByteTable::Tag> a[4];
    hn::LoadInterleaved4(d, in, a[0], a[1], a[2], a[3]);
    if constexpr (sizeof(Word) == 4) {
      for (int j = 0; j < 4; ++j) hn::Store(a[j], d, planes[j].bytes + i);
    } else {
      // Bytes j and j + 4 alternate in a[j] and b[j].
      hn::Vec<ByteTable::Tag> b[4];
      hn::LoadInterleaved4(d, in + 4 * lanes, b[0], b[1], b[2], b[3]);
      for (int j = 0; j < 4; ++j) {
        hn::Store(hn::ConcatEven(d, b[j], a[j]), d, planes[j].bytes + i);
        hn::Store(hn::ConcatOdd(d, b[j], a[j]), d, planes[j + 4].bytes + i);
      }
    }
  }
}

// The inverse of split_into_planes().
template <class Word>
HWY_INLINE void join_planes(const Plane* planes, Word* words) {
  const ByteTable::Tag d;
  const std::size_t lanes = hn::Lanes(d);
  constexpr std::size_t kHalves = sizeof(Word) / 4;
  for (std::size_t i = 0; i < kPlaneSize; i += lanes) {
    alignas(64) std::uint8_t zipped[4][2 * 64];
    const std::uint8_t* source[4];
    for (int j = 0; j < 4; ++j) {
      source[j] = planes[j].bytes + i;
      if constexpr (kHalves == 2) {
        hn::StoreInterleaved2(hn::Load(d, source[j]),
                              hn::Load(d, planes[j + 4].bytes + i), d,
                              zipped[j]);
        source[j] = zipped[j];
      }
    }
    for (std::size_t at = 0; at < kHalves * lanes; at += lanes) {
      hn::StoreInterleaved4(
          hn::Load(d, source[0] + at), hn::Load(d, source[1] + at),
          hn::Load(d, source[2] + at), hn::Load(d, source[3] + at), d,
          reinterpret_cast<std::uint8_t*>(words + i) + 4 * at);
    }
  }
}

// sums[j] ^= tables[i][j][characters[i]] for i < chars and j < bytes, where
// each tables[i][j] is 256 bytes long.
HWY_NOINLINE inline void permute_planes(const std::uint8_t* tables,
                                        const Plane* HWY_RESTRICT characters,
                                        int chars, Plane* HWY_RESTRICT sums,
                                        int bytes) {
  const ByteTable::Tag d;
  for (int i = 0; i < chars; ++i) {
    for (int j = 0; j < bytes; ++j, tables += 256) {
      const ByteTable table(tables);
#pragma GCC unroll 4
      for (std::size_t at = 0; at < kPlaneSize; at += hn::Lanes(d)) {
        std::uint8_t* sum = sums[j].bytes + at;
        const auto entry = table[hn::Load(d, characters[i].bytes + at)];
        hn::Store(hn::Xor(entry, hn::Load(d, sum)), d, sum);
      }
    }
  }
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif  // TABSKETCH_HAVE_PERMUTE

#endif  // TABSKETCH_KERNELS_SIMD_PERMUTE_INL_H_
