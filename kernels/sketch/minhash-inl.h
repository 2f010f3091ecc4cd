// MinHash a block of keys and a tile at a time, each by the cheapest method.

#ifndef TABSKETCH_KERNELS_SKETCH_MINHASH_INL_H_
#define TABSKETCH_KERNELS_SKETCH_MINHASH_INL_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "kernels/simd/simd-inl.h"
#include "kernels/simd/small_keys-inl.h"
#include "kernels/sketch/minhash.h"
#include "kernels/sketch/minhash_keys-inl.h"
#include "kernels/sketch/minhash_rows-inl.h"
#include "kernels/sketch/minhash_tops-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// Up to so many keys or slots, whole rows are cheaper than top bytes first.
inline constexpr std::size_t kFewKeys = 24;
inline constexpr std::size_t kFewSlots = 16;

// A tile's part of a sketch. The slots past `width` hold 0.
template <std::size_t kSlots>
class SlotGroup {
 public:
  SlotGroup(const MinHashTile<kSlots>& tile, const std::uint8_t* twister,
            std::uint32_t* out, std::size_t width)
      : tile_(tile), twister_(twister), width_(width) {
    std::copy_n(out, width, slots_);
    std::fill(slots_ + width, slots_ + kSlots, 0);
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
  HWY_INLINE void lower(const Key* keys, std::size_t count, bool only_zeros) {
    constexpr std::size_t kBlock = KeyRows<Key, kSlots>::kCapacity;
    for (std::size_t start = 0; start < count; start += kBlock) {
      const std::size_t size = std::min(kBlock, count - start);
      if constexpr (sizeof(Key) == 8) {
        if (are_small(keys + start, size)) {
          std::uint32_t small[kBlock];
          std::copy_n(keys + start, size, small);
          lower_block(small, size, only_zeros);
          continue;
        }
      }
      lower_block(keys + start, size, only_zeros);
    }
  }

 private:
  template <class Key>
  HWY_INLINE void lower_block(const Key* keys, std::size_t count,
                              [[maybe_unused]] bool only_zeros) {
    KeyRows<Key, kSlots> rows;
    static_assert(kFewKeys >= decltype(rows)::kMany);
    if (kHaveSimd && count > kFewKeys && width_ > kFewSlots) {
      rows.assign_many(twister_, keys, count);
#if TABSKETCH_HAVE_SIMD
      Candidates<Key, kSlots> candidates(tile_, rows);
      if (only_zeros || is_settled()) {
        candidates.find_zeros();
      } else {
        candidates.find_least(slots_);
      }
      if (candidates.lower_slots(slots_)) return;
#endif
    } else {
      rows.assign(twister_, keys, count);
    }
    lower_by_full_rows(tile_, rows, width_, slots_);
  }

  const MinHashTile<kSlots>& tile_;
  const std::uint8_t* twister_;
  std::size_t width_;
  alignas(64) std::uint32_t slots_[kSlots];
};

// Lowers the tile's slots, which start at `first`.
template <std::size_t kSlots, class Key>
HWY_NOINLINE void lower_group(const MinHashTables& tables,
                              const MinHashTile<kSlots>& tile,
                              std::size_t first, const Key* keys,
                              std::size_t count, std::uint32_t* out) {
  SlotGroup<kSlots> group(tile, tables.twister, out + first,
                          std::min(kSlots, tables.size - first));
  // So many distinct keys settle all slots nine times in ten. If they do not,
  // the set is hashed again.
  constexpr std::size_t kLikelyToSettle = 1800;
  for (bool guess = kHaveSimd && count >= kLikelyToSettle;; guess = false) {
    group.lower(keys, count, guess);
    if (!guess || group.is_settled()) break;
  }
  group.store(out + first);
}

template <class Key>
std::size_t minhash(const MinHashTables& tables, const Key* keys,
                    std::size_t count, std::uint32_t* out) {
  const std::size_t wide = wide_tiles_for(tables.size);
  for (std::size_t i = 0; i < wide; ++i) {
    lower_group(tables, tables.wide[i], i * kWideTile, keys, count, out);
  }
  if (tables.size > wide * kWideTile) {
    lower_group(tables, *tables.narrow, wide * kWideTile, keys, count, out);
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

#endif  // TABSKETCH_KERNELS_SKETCH_MINHASH_INL_H_
