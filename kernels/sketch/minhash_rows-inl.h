// MinHash from whole rows of kernels/sketch/minhash.h.

#ifndef TABSKETCH_KERNELS_SKETCH_MINHASH_ROWS_INL_H_
#define TABSKETCH_KERNELS_SKETCH_MINHASH_ROWS_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/simd/lookup.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/minhash.h"
#include "kernels/sketch/minhash_keys-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// A key's row in each table. x86 decodes an address of two registers to an
// extra operation, so the sum is made once, for all the vectors of a row.
template <int kChars, std::size_t kSlots, class T>
struct RowPointers {
  HWY_INLINE RowPointers(const T* tables, const std::uint16_t* offsets) {
#pragma GCC unroll 8
    for (int c = 0; c < kChars; ++c) {
      const T* row = tables + offsets[c];
      keep_scalar(row);
      rows[c] = row + c * MinHashTile<kSlots>::kTableSize;
    }
  }

  // The XOR of the rows, from entry `at`.
  template <class D>
  HWY_INLINE hn::Vec<D> sum(D d, std::size_t at) const {
    auto all = hn::Load(d, rows[0] + at);
#pragma GCC unroll 8
    for (int c = 1; c < kChars; ++c)
      all = hn::Xor(all, hn::Load(d, rows[c] + at));
    return all;
  }

  const T* rows[kChars];
};

// One pass over the keys, for the kSpan slots from `first` on.
template <std::size_t kSpan, class Key, std::size_t kSlots>
HWY_INLINE void lower_span(const MinHashTile<kSlots>& tile,
                           const KeyRows<Key, kSlots>& keys, std::size_t first,
                           std::uint32_t* HWY_RESTRICT slots) {
  const NarrowTag<std::uint32_t> d;
#if TABSKETCH_HAVE_SIMD
  // Not std::copy, for which GCC takes 512-bit vectors and so lowers the clock.
  const auto copy = [&](const std::uint32_t* from,
                        std::uint32_t* to) TABSKETCH_INLINED {
#pragma GCC unroll 16
    for (std::size_t j = 0; j < kSpan; j += hn::Lanes(d)) {
      hn::Store(hn::Load(d, from + j), d, to + j);
    }
  };
  alignas(64) std::uint32_t least[kSpan];  // A copy, which can be registers.
  copy(slots + first, least);
#else
  std::uint32_t* const least = slots + first;
#endif
  for (std::size_t i = 0; i < keys.count; ++i) {
    const RowPointers<sizeof(Key), kSlots, std::uint32_t> rows(
        tile.full.data() + first, keys.of(i));
#if TABSKETCH_HAVE_SIMD
#pragma GCC unroll 32
#else
#pragma GCC unroll 1  // As a loop, the compiler can vectorise it.
#endif
    for (std::size_t j = 0; j < kSpan; j += hn::Lanes(d)) {
      hn::Store(hn::Min(rows.sum(d, j), hn::Load(d, least + j)), d, least + j);
    }
  }
#if TABSKETCH_HAVE_SIMD
  copy(least, slots + first);
#endif
}

// For few keys or few slots. `slots` has room for the whole tile, of which the
// first `width` slots matter.
template <class Key, std::size_t kSlots>
HWY_NOINLINE void lower_by_full_rows(const MinHashTile<kSlots>& tile,
                                     const KeyRows<Key, kSlots>& keys,
                                     std::size_t width,
                                     std::uint32_t* HWY_RESTRICT slots) {
  constexpr std::size_t kLine = 16;
  // The processor prefetches along a row, so whole rows are best.
  if (kHaveSimd && width + kLine > kSlots) {
    return lower_span<kSlots>(tile, keys, 0, slots);
  }
  std::size_t first = 0;
  for (; first + 3 * kLine < width; first += 4 * kLine) {
    lower_span<4 * kLine>(tile, keys, first, slots);
  }
  for (; first < width; first += kLine) {
    lower_span<kLine>(tile, keys, first, slots);
  }
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_MINHASH_ROWS_INL_H_
