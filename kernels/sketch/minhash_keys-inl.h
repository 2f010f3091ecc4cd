// Which rows of kernels/sketch/minhash.h a key picks: the twister, then its
// characters as offsets.

#ifndef TABSKETCH_KERNELS_SKETCH_MINHASH_KEYS_INL_H_
#define TABSKETCH_KERNELS_SKETCH_MINHASH_KEYS_INL_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "kernels/simd/lookup.h"
#include "kernels/simd/loops-inl.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// A block of keys, as the offsets of their rows in each table of a tile.
template <class Key, std::size_t kSlots>
struct KeyRows {
  static constexpr int kChars = sizeof(Key);
  static constexpr std::size_t kCapacity = 256;
  static constexpr std::size_t kMany = 16;

  HWY_NOINLINE void assign(const std::uint8_t* twister,
                           const Key* HWY_RESTRICT keys, std::size_t size) {
    count = size;
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(keys);
    for (std::size_t i = 0; i < size * kChars; ++i) {
      offsets[i] = bytes[i ^ kByteOrder<Key>] * kSlots;
    }
    for_each_unrolled(size, [&](std::size_t i) TABSKETCH_INLINED {
      offsets[i * kChars] = look_up<kChars>(twister, keys[i]) * kSlots;
    });
  }

  // The same for kMany keys or more, where 512-bit vectors are used anyway.
  // Word permutes there make MinHash 7 to 13% faster. Without them, a loop of
  // its own suits the twister 5% better than a place in the first pass.
  HWY_NOINLINE void assign_many(const std::uint8_t* HWY_RESTRICT twister,
                                const Key* HWY_RESTRICT keys,
                                std::size_t size) {
#if TABSKETCH_HAVE_AVX512
    count = size;
    const hn::Full512<Key> d;
    for (std::size_t next = 0; next < size; next += kMany) {
      const std::size_t i = std::min(next, size - kMany);
      const auto first = hn::LoadU(d, keys + i);
      const auto zero_head = hn::Set(kWords, twister[0]);
      if constexpr (kChars == 4) {
        const auto twist = hn::Xor(zero_head, look_up_bytes<1>(twister, first));
        store(hn::Xor(first, hn::And(twist, hn::Set(kWords, 255))), i);
      } else {
        const auto second = hn::LoadU(d, keys + i + kMany / 2);
        const auto a = hn::BitCast(kWords, first);
        const auto b = hn::BitCast(kWords, second);
        const auto low =
            look_up_bytes<1>(twister, hn::ConcatEven(kWords, b, a));
        const auto high =
            look_up_bytes<0>(twister + 1024, hn::ConcatOdd(kWords, b, a));
        const auto twist = hn::And(hn::Xor(zero_head, hn::Xor(low, high)),
                                   hn::Set(kWords, 255));
        const hn::Full256<std::uint32_t> half;
        store(hn::Xor(first, hn::PromoteTo(d, hn::LowerHalf(half, twist))), i);
        store(hn::Xor(second, hn::PromoteTo(d, hn::UpperHalf(half, twist))),
              i + kMany / 2);
      }
    }
#else
    assign(twister, keys, size);
#endif
  }

  const std::uint16_t* of(std::size_t key) const {
    return offsets + key * kChars;
  }

  std::size_t count;
  alignas(64) std::uint16_t offsets[kCapacity * kChars];

#if TABSKETCH_HAVE_AVX512
 private:
  using Words = hn::Vec512<std::uint32_t>;
  static constexpr hn::Full512<std::uint32_t> kWords{};

  // In each lane's low byte, the XOR of what its bytes from kByte on pick in
  // their tables. A table is 64 words, so two permutes find an entry's word.
  template <int kByte>
  static HWY_INLINE Words look_up_bytes(const std::uint8_t* tables,
                                        Words keys) {
    const std::uint8_t* table = tables + std::size_t{256} * kByte;
    const auto character = hn::ShiftRight<8 * kByte>(keys);
    const auto index = hn::ShiftRight<8 * kByte + 2>(keys);
    const auto word =
        hn::IfThenElse(hn::TestBit(index, hn::Set(kWords, 32)),
                       pick_word(table + 128, index), pick_word(table, index));
    const auto entry =
        word >> hn::And(hn::ShiftLeft<3>(character), hn::Set(kWords, 24));
    if constexpr (kByte == 3) {
      return entry;
    } else {
      return hn::Xor(entry, look_up_bytes<kByte + 1>(tables, keys));
    }
  }

  // The offsets of twisted keys, from key i on.
  HWY_INLINE void store(hn::Vec512<Key> twisted, std::size_t i) {
    constexpr int kShift = std::countr_zero(kSlots);
    const hn::Full512<std::uint16_t> d;
    const hn::Full256<std::uint8_t> half;
    const auto bytes = hn::BitCast(hn::Full512<std::uint8_t>(), twisted);
    hn::StoreU(
        hn::ShiftLeft<kShift>(hn::PromoteTo(d, hn::LowerHalf(half, bytes))), d,
        offsets + i * kChars);
    hn::StoreU(
        hn::ShiftLeft<kShift>(hn::PromoteTo(d, hn::UpperHalf(half, bytes))), d,
        offsets + i * kChars + hn::Lanes(d));
  }
#endif
};

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_MINHASH_KEYS_INL_H_
