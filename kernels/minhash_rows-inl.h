// Which rows of kernels/minhash.h a key picks, and MinHash from whole rows.

#ifndef TABSKETCH_KERNELS_MINHASH_ROWS_INL_H_
#define TABSKETCH_KERNELS_MINHASH_ROWS_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/lookup.h"
#include "kernels/loops-inl.h"
#include "kernels/minhash.h"
#include "kernels/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// A block of keys, as the offsets of their rows in each of the tables.
template <class Key>
struct KeyRows {
  static constexpr int kChars = sizeof(Key);
  static constexpr std::size_t kCapacity = 256;

  HWY_NOINLINE KeyRows(const std::uint8_t* twister,
                       const Key* HWY_RESTRICT keys, std::size_t size)
      : count(size) {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(keys);
    for (std::size_t i = 0; i < size * kChars; ++i) {
      offsets[i] = bytes[i ^ kByteOrder<Key>] * kTileSlots;
    }
    for_each_unrolled(size, [&](std::size_t i) TABSKETCH_INLINED {
      offsets[i * kChars] = look_up<kChars>(twister, keys[i]) * kTileSlots;
    });
  }

  const std::uint16_t* of(std::size_t key) const {
    return offsets + key * kChars;
  }

  std::size_t count;
  alignas(64) std::uint16_t offsets[kCapacity * kChars];
};

// A key's row in each table. x86 decodes an address of two registers to an
// extra operation, so the sum is made once, for all the vectors of a row.
template <int kChars, class T>
struct RowPointers {
  HWY_INLINE RowPointers(const T* tables, const std::uint16_t* offsets) {
#pragma GCC unroll 8
    for (int c = 0; c < kChars; ++c) {
      const T* row = tables + offsets[c];
      keep_scalar(row);
      rows[c] = row + c * MinHashTile::kTableSize;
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

// For few keys or few slots. `slots` has room for whole tiles, of which the
// first `width` slots matter.
template <class Key>
HWY_NOINLINE void lower_by_full_rows(const MinHashTile* tiles,
                                     const KeyRows<Key>& keys,
                                     std::size_t width,
                                     std::uint32_t* HWY_RESTRICT slots) {
  constexpr std::size_t kLine = 16;
  const NarrowTag<std::uint32_t> d;
  for (std::size_t line = 0; line < width; line += kLine) {
    const std::uint32_t* tables =
        tiles[line / kTileSlots].full.data() + line % kTileSlots;
    for (std::size_t i = 0; i < keys.count; ++i) {
      const RowPointers<sizeof(Key), std::uint32_t> rows(tables, keys.of(i));
#if !TABSKETCH_HAVE_SIMD
#pragma GCC unroll 1  // As a loop, the compiler can vectorise it.
#endif
      for (std::size_t j = 0; j < kLine; j += hn::Lanes(d)) {
        std::uint32_t* least = slots + line + j;
        hn::Store(hn::Min(rows.sum(d, j), hn::Load(d, least)), d, least);
      }
    }
  }
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_MINHASH_ROWS_INL_H_
