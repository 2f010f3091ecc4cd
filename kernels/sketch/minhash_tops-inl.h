// MinHash is bound by the cache lines that it reads, since the tables outgrow
// the first-level cache. A row of top bytes takes a quarter of the full row's
// lines, and a slot's minimum has the least top byte. So a first pass reads top
// bytes alone, and only the pairs of key and slot that tie for the least are
// hashed in full. The minimum is among those, so the result is exact.
//
// Here 512-bit vectors repay their lower clock: one load takes a whole line.

#ifndef TABSKETCH_KERNELS_SKETCH_MINHASH_TOPS_INL_H_
#define TABSKETCH_KERNELS_SKETCH_MINHASH_TOPS_INL_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "kernels/simd/compress-inl.h"
#include "kernels/simd/lookup.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/minhash.h"
#include "kernels/sketch/minhash_keys-inl.h"
#include "kernels/sketch/minhash_rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

#if TABSKETCH_HAVE_SIMD

// For each key of a block, a bit for each slot of a tile: whether that
// pair is still to be hashed in full.
template <class Key, std::size_t kSlots>
class Candidates {
 public:
  Candidates(const MinHashTile<kSlots>& tile, const KeyRows<Key, kSlots>& keys)
      : tile_(tile), keys_(keys) {}

  // The pairs whose top byte is 0.
  HWY_NOINLINE void find_zeros() {
    for_each_top([&](auto top, std::size_t i, std::size_t j) TABSKETCH_INLINED {
      store_bits(hn::Eq(top, hn::Zero(kBytes)), words_, i, j);
    });
  }

  // The pairs whose top byte is the least of the block's and of the slot's own.
  HWY_NOINLINE void find_least(const std::uint32_t* slots) {
    alignas(64) std::uint8_t least[kSlots];
    for (std::size_t j = 0; j < kSlots; ++j) least[j] = slots[j] >> 24;
    for_each_top([&](auto top, std::size_t i, std::size_t j) TABSKETCH_INLINED {
      const auto before = hn::Load(kBytes, least + j);
      const auto after = hn::Min(before, top);
      hn::Store(after, kBytes, least + j);
      store_bits(hn::Eq(after, top), words_, i, j);
      store_bits(hn::Eq(after, before), same_, i, j);
    });

    // Backwards: a key that lowered a slot's top byte rules out those before
    // it.
    const hn::CappedTag<std::uint32_t, kWords> d;
    auto open = hn::Set(d, 0xFFFFFFFF);
    for (std::size_t at = keys_.count * kWords; at > 0;) {
      at -= kWords;
      hn::Store(hn::And(open, hn::Load(d, words_ + at)), d, words_ + at);
      open = hn::And(open, hn::Load(d, same_ + at));
    }
  }

  // Each sweep takes one candidate from every word that has any left, so no
  // branch depends on a hash. Gives up, and returns false, where repeated keys
  // tie so often that whole rows are cheaper.
  HWY_NOINLINE bool lower_slots(std::uint32_t* HWY_RESTRICT slots) {
    const hn::CappedTag<std::uint32_t, kSlack> d;
    const hn::RebindToSigned<decltype(d)> di;
    const hn::RebindToFloat<decltype(d)> df;
    const std::size_t lanes = hn::Lanes(d);
    // A word's first bit, as key × kSlots + slot.
    std::uint32_t* firsts = same_;
    std::size_t pending = 0;
    const auto keep = [&](auto word, auto first) TABSKETCH_INLINED {
      const auto any = hn::Ne(word, hn::Zero(d));
      hn::StoreU(compress(d, word, any), d, words_ + pending);
      hn::StoreU(compress(d, first, any), d, firsts + pending);
      pending += hn::CountTrue(d, any);
    };
    const std::size_t all = keys_.count * kWords;
    hn::StoreU(hn::Zero(d), d, words_ + all);
    auto next = hn::ShiftLeft<5>(hn::Iota(d, 0));
    for (std::size_t i = 0; i < all; i += lanes) {
      keep(hn::Load(d, words_ + i), next);
      next = hn::Add(next, hn::Set(d, static_cast<std::uint32_t>(32 * lanes)));
    }

    Pairs pairs;
    std::size_t listed = 0;
    for (int sweep = 0; pending > 0; ++sweep) {
      if (sweep == 3 && pending > all / 2) return false;
      const std::size_t count = std::exchange(pending, 0);
      if (listed + count > kAllWords) {
        hash_in_full(pairs, std::exchange(listed, 0), slots);
      }
      hn::StoreU(hn::Zero(d), d, words_ + count);
      hn::StoreU(hn::Zero(d), d, firsts + count);
      for (std::size_t i = 0; i < count; i += lanes) {
        const auto word = hn::Load(d, words_ + i);
        const auto first = hn::Load(d, firsts + i);
        const auto rest = hn::And(word, hn::Sub(word, hn::Set(d, 1)));
        // The lowest bit's position, from its exponent as a float.
        const auto lowest =
            hn::ConvertTo(df, hn::BitCast(di, hn::Xor(word, rest)));
        const auto bit = hn::And(
            hn::Add(hn::ShiftRight<23>(hn::BitCast(d, lowest)), hn::Set(d, 1)),
            hn::Set(d, 31));
        hn::StoreU(hn::Or(hn::And(first, hn::Set(d, kSlots - 1)), bit), d,
                   pairs.slots + listed + i);
        hn::StoreU(hn::ShiftLeft<std::countr_zero(unsigned{kChars})>(
                       hn::ShiftRight<std::countr_zero(kSlots)>(first)),
                   d, pairs.rows + listed + i);
        keep(rest, first);
      }
      listed += count;
    }
    hash_in_full(pairs, listed, slots);
    return true;
  }

 private:
  static constexpr int kChars = sizeof(Key);
  static constexpr hn::CappedTag<std::uint8_t, 64> kBytes{};
  static constexpr std::size_t kWords = kSlots / 32;  // Per key.
  static constexpr std::size_t kAllWords =
      KeyRows<Key, kSlots>::kCapacity * kWords;
  static constexpr std::size_t kSlack = 16;

  struct Pairs {
    std::uint32_t rows[kAllWords + kSlack];  // Where the key's offsets start.
    std::uint32_t slots[kAllWords + kSlack];
  };

  HWY_NOINLINE void hash_in_full(const Pairs& pairs, std::size_t count,
                                 std::uint32_t* HWY_RESTRICT slots) const {
    const std::uint32_t* full = tile_.full.data();
    const std::uint16_t* offsets = keys_.offsets;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t slot = pairs.slots[i];
      const std::uint16_t* row = offsets + pairs.rows[i];
      const std::uint32_t* column = full + slot;
      keep_scalar(column);
      std::uint32_t hash = 0;
#pragma GCC unroll 8
      for (int c = 0; c < kChars; ++c) {
        hash ^= (column + c * MinHashTile<kSlots>::kTableSize)[row[c]];
      }
      lower(slots[slot], hash);
    }
  }

  // Calls visit(the top bytes of key i from slot j on, i, j), in order.
  template <class Visit>
  HWY_INLINE void for_each_top(const Visit& visit) const {
    const std::uint8_t* tables = tile_.top.data();
    const KeyRows<Key, kSlots>& keys = keys_;
    for (std::size_t i = 0, count = keys.count; i < count; ++i) {
      const RowPointers<kChars, kSlots, std::uint8_t> rows(tables, keys.of(i));
#pragma GCC unroll 8
      for (std::size_t j = 0; j < kSlots; j += hn::Lanes(kBytes)) {
        visit(rows.sum(kBytes, j), i, j);
      }
    }
  }

  template <class Mask>
  static HWY_INLINE void store_bits(Mask mask, std::uint32_t* words,
                                    std::size_t i, std::size_t j) {
    hn::StoreMaskBits(
        kBytes, mask,
        reinterpret_cast<std::uint8_t*>(words + i * kWords) + j / 8);
  }

  const MinHashTile<kSlots>& tile_;
  const KeyRows<Key, kSlots>& keys_;
  alignas(64) std::uint32_t words_[kAllWords + kSlack];
  alignas(64) std::uint32_t
      same_[kAllWords + kSlack];  // The key did not lower the top byte.
};

#endif  // TABSKETCH_HAVE_SIMD

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_MINHASH_TOPS_INL_H_
