// MinHash is bound by the cache lines that it reads, since the tables outgrow
// the first-level cache. A row of top bytes is one line where the full row is
// four, and a slot's minimum has the least top byte. So a first pass reads top
// bytes alone, and only the pairs of key and slot that tie for the least are
// hashed in full. The minimum is among those, so the result is exact.

#ifndef TABSKETCH_KERNELS_MINHASH_INL_H_
#define TABSKETCH_KERNELS_MINHASH_INL_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "kernels/lookup.h"
#include "kernels/minhash.h"
#include "kernels/simd-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

inline constexpr std::size_t kMinHashBlock = 512;

// Where a key's row starts in each of its kChars tables.
template <int kChars>
struct RowOffsets {
  std::uint16_t of[kChars];
};

template <class Key>
HWY_NOINLINE void find_rows(const std::uint8_t* twister, const Key* keys,
                            std::size_t count, RowOffsets<sizeof(Key)>* rows) {
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t key = keys[i];
    const std::uint8_t head = look_up<sizeof(Key) - 1>(
        twister, key >> 8, static_cast<std::uint8_t>(key));
#if TABSKETCH_HAVE_SIMD
    const hn::CappedTag<std::uint16_t, sizeof(Key)> d;
    const auto characters =
        hn::LoadU(hn::Rebind<std::uint8_t, decltype(d)>(),
                  reinterpret_cast<const std::uint8_t*>(keys + i));
    hn::StoreU(hn::ShiftLeft<6>(hn::PromoteTo(d, characters)), d, rows[i].of);
#else
    for (std::size_t c = 1; c < sizeof(Key); ++c) {
      rows[i].of[c] = (key >> (8 * c) & 0xFF) * kTileSlots;
    }
#endif
    rows[i].of[0] = head * kTileSlots;
  }
}

// The XOR of a key's rows, from the slot that `tables` points to.
template <int kChars, class D>
HWY_INLINE hn::Vec<D> xor_rows(D d, const hn::TFromD<D>* tables,
                               const RowOffsets<kChars>& row) {
  auto sum = hn::Load(d, tables + row.of[0]);
#pragma GCC unroll 8
  for (int c = 1; c < kChars; ++c) {
    sum = hn::Xor(
        sum, hn::Load(d, tables + c * MinHashTile::kTableSize + row.of[c]));
  }
  return sum;
}

// Full rows: for few keys or few slots, where most pairs would tie anyway.
// `slots` is a whole tile, of which the first `width` matter.
template <int kChars>
HWY_NOINLINE void lower_by_full_rows(const MinHashTile& tile,
                                     const RowOffsets<kChars>* rows,
                                     std::size_t count, std::size_t width,
                                     std::uint32_t* HWY_RESTRICT slots) {
  constexpr std::size_t kLine = 16;
  const NarrowTag<std::uint32_t> d;
  for (std::size_t line = 0; line < width; line += kLine) {
    for (std::size_t i = 0; i < count; ++i) {
      const RowOffsets<kChars> row = rows[i];
      for (std::size_t j = line; j < line + kLine; j += hn::Lanes(d)) {
        const auto hash = xor_rows(d, tile.full.data() + j, row);
        hn::Store(hn::Min(hash, hn::Load(d, slots + j)), d, slots + j);
      }
    }
  }
}

#if TABSKETCH_HAVE_SIMD

// A bit per slot for each key of a block. StoreMaskBits wants slack at the end.
struct TopByteMasks {
  std::uint64_t least[kMinHashBlock + 1];  // The key has the least top so far.
  std::uint64_t same[kMinHashBlock + 1];   // The key did not lower it.
};

// If kSettled, the least top bytes are all 0 and `same` is not written.
template <bool kSettled, int kChars>
HWY_NOINLINE void compare_top_bytes(const MinHashTile& tile,
                                    const RowOffsets<kChars>* HWY_RESTRICT rows,
                                    std::size_t count,
                                    const std::uint32_t* slots,
                                    TopByteMasks* HWY_RESTRICT masks) {
  const NarrowTag<std::uint8_t> d;
  alignas(64) std::uint8_t least[kTileSlots];
  for (std::size_t j = 0; j < kTileSlots; ++j) least[j] = slots[j] >> 24;
  for (std::size_t i = 0; i < count; ++i) {
    auto* least_bits = reinterpret_cast<std::uint8_t*>(masks->least + i);
    auto* same_bits = reinterpret_cast<std::uint8_t*>(masks->same + i);
    for (std::size_t j = 0; j < kTileSlots; j += hn::Lanes(d)) {
      const auto top = xor_rows(d, tile.top.data() + j, rows[i]);
      if constexpr (kSettled) {
        hn::StoreMaskBits(d, hn::Eq(top, hn::Zero(d)), least_bits + j / 8);
      } else {
        const auto before = hn::Load(d, least + j);
        const auto after = hn::Min(before, top);
        hn::Store(after, d, least + j);
        hn::StoreMaskBits(d, hn::Eq(after, top), least_bits + j / 8);
        hn::StoreMaskBits(d, hn::Eq(after, before), same_bits + j / 8);
      }
    }
  }
}

template <int kChars>
HWY_NOINLINE void lower_by_top_bytes(const MinHashTile& tile,
                                     const RowOffsets<kChars>* rows,
                                     std::size_t count, std::size_t width,
                                     std::uint32_t* HWY_RESTRICT slots) {
  TopByteMasks masks;
  const bool settled = *std::max_element(slots, slots + width) >> 24 == 0;
  if (settled) {
    compare_top_bytes<true>(tile, rows, count, slots, &masks);
  } else {
    compare_top_bytes<false>(tile, rows, count, slots, &masks);
  }

  // Backwards, so that a key which lowered a slot's top byte rules out all the
  // keys before it. Whether a key has a candidate is too random to branch on.
  std::uint64_t candidates[kMinHashBlock];
  std::uint16_t owners[kMinHashBlock];
  std::size_t pending = 0;
  std::uint64_t open = ~std::uint64_t{0} >> (kTileSlots - width);
  for (std::size_t i = count; i-- > 0;) {
    candidates[pending] = masks.least[i] & open;
    owners[pending] = static_cast<std::uint16_t>(i);
    pending += (masks.least[i] & open) != 0;
    if (!settled) open &= masks.same[i];
  }

  // Each sweep takes one candidate from every key that has any left.
  while (pending > 0) {
    std::size_t left = 0;
    for (std::size_t i = 0; i < pending; ++i) {
      const std::uint64_t bits = candidates[i];
      const RowOffsets<kChars>& row = rows[owners[i]];
      const int slot = std::countr_zero(bits);
      const std::uint32_t* column = tile.full.data() + slot;
      std::uint32_t hash = 0;
#pragma GCC unroll 8
      for (int c = 0; c < kChars; ++c) {
        hash ^= (column + c * MinHashTile::kTableSize)[row.of[c]];
      }
      lower(slots[slot], hash);
      candidates[left] = bits & (bits - 1);
      owners[left] = owners[i];
      left += (bits & (bits - 1)) != 0;
    }
    pending = left;
  }
}

#endif  // TABSKETCH_HAVE_SIMD

template <class Key>
std::size_t minhash_rows(const MinHashTables& tables, const Key* keys,
                         std::size_t count, std::uint32_t* out) {
  for (std::size_t start = 0; start < count; start += kMinHashBlock) {
    const std::size_t size = std::min(kMinHashBlock, count - start);
    RowOffsets<sizeof(Key)> rows[kMinHashBlock];
    find_rows(tables.twister, keys + start, size, rows);
    for (std::size_t first = 0; first < tables.size; first += kTileSlots) {
      const MinHashTile& tile = tables.tiles[first / kTileSlots];
      const std::size_t width = std::min(kTileSlots, tables.size - first);
      alignas(64) std::uint32_t slots[kTileSlots] = {};
      std::copy_n(out + first, width, slots);
      auto* method = lower_by_full_rows<sizeof(Key)>;
#if TABSKETCH_HAVE_SIMD
      if (count > 24 && width > 16) method = lower_by_top_bytes<sizeof(Key)>;
#endif
      method(tile, rows, size, width, slots);
      std::copy_n(slots, width, out + first);
    }
  }
  return tables.size;
}

template <class Key>
constexpr Strategies<MinHashKernel<Key>> strategies(
    MinHashKernel<Key> /*kernel*/) {
  if (kHaveSimd) return {.rows = minhash_rows<Key>};
  return {.scalar = minhash_rows<Key>};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_MINHASH_INL_H_
