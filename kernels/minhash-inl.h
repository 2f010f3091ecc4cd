// MinHash a block of keys and two tiles at a time, each by the cheapest method.

#ifndef TABSKETCH_KERNELS_MINHASH_INL_H_
#define TABSKETCH_KERNELS_MINHASH_INL_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "kernels/minhash.h"
#include "kernels/minhash_rows-inl.h"
#include "kernels/minhash_tops-inl.h"
#include "kernels/simd-inl.h"
#include "kernels/small_keys-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// Up to kTiles tiles of a sketch. The slots past `width` hold 0.
template <std::size_t kTiles>
class SlotGroup {
 public:
  SlotGroup(const MinHashTile* tiles, std::uint32_t* out, std::size_t width)
      : tiles_(tiles), width_(width) {
    std::copy_n(out, width, slots_);
  }

  void store(std::uint32_t* out) const { std::copy_n(slots_, width_, out); }

  // Whether every top byte is 0, so that only such a hash can lower a slot.
  HWY_INLINE bool is_settled() const {
    std::uint32_t any = 0;
    for (const std::uint32_t slot : slots_) any |= slot;
    return any >> 24 == 0;
  }

  // If only_zeros, hashes whose top byte is not 0 may be passed over.
  template <class Key>
  HWY_INLINE void lower(const std::uint8_t* twister, const Key* keys,
                        std::size_t count, bool only_zeros) {
    constexpr std::size_t kBlock = KeyRows<Key>::kCapacity;
    for (std::size_t start = 0; start < count; start += kBlock) {
      const std::size_t size = std::min(kBlock, count - start);
      if constexpr (sizeof(Key) == 8) {
        if (are_small(keys + start, size)) {
          std::uint32_t small[kBlock];
          std::copy_n(keys + start, size, small);
          lower_block(KeyRows(twister, small, size), only_zeros);
          continue;
        }
      }
      lower_block(KeyRows(twister, keys + start, size), only_zeros);
    }
  }

 private:
  template <class Key>
  HWY_INLINE void lower_block(const KeyRows<Key>& rows,
                              [[maybe_unused]] bool only_zeros) {
#if TABSKETCH_HAVE_SIMD
    if (rows.count > 24 && width_ > 16) {
      Candidates<Key, kTiles> candidates(tiles_, rows);
      if (only_zeros || is_settled()) {
        candidates.find_zeros();
      } else {
        candidates.find_least(slots_);
      }
      if (candidates.lower_slots(slots_)) return;
    }
#endif
    lower_by_full_rows(tiles_, rows, width_, slots_);
  }

  const MinHashTile* tiles_;
  std::size_t width_;
  alignas(64) std::uint32_t slots_[kTiles * kTileSlots] = {};
};

template <std::size_t kTiles, class Key>
HWY_NOINLINE void lower_group(const MinHashTables& tables, std::size_t first,
                              const Key* keys, std::size_t count,
                              std::uint32_t* out) {
  SlotGroup<kTiles> group(tables.tiles + first / kTileSlots, out + first,
                          std::min(kTiles * kTileSlots, tables.size - first));
  // So many distinct keys settle all slots nine times in ten. If they do not,
  // the set is hashed again.
  constexpr std::size_t kLikelyToSettle = 1800;
  for (bool guess = kHaveSimd && count >= kLikelyToSettle;; guess = false) {
    group.lower(tables.twister, keys, count, guess);
    if (!guess || group.is_settled()) break;
  }
  group.store(out + first);
}

template <class Key>
std::size_t minhash(const MinHashTables& tables, const Key* keys,
                    std::size_t count, std::uint32_t* out) {
  for (std::size_t first = 0; first < tables.size; first += 2 * kTileSlots) {
    (tables.size - first > kTileSlots
         ? lower_group<2, Key>
         : lower_group<1, Key>)(tables, first, keys, count, out);
  }
  return tables.size;
}

template <class Key>
constexpr Strategies<MinHashKernel<Key>> strategies(
    MinHashKernel<Key> /*kernel*/) {
  if (kHaveSimd) return {.rows = minhash<Key>};
  return {.scalar = minhash<Key>};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_MINHASH_INL_H_
