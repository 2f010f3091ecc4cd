// Which of 64 bytes are letters or digits, symbols, or beyond ASCII.

#ifndef TABSKETCH_KERNELS_TEXT_BYTE_CLASSES_INL_H_
#define TABSKETCH_KERNELS_TEXT_BYTE_CLASSES_INL_H_

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

inline constexpr std::size_t kByteWindow = 64;

// Bit i of each is about byte i. Beyond ASCII, the first two mean nothing.
struct ByteClasses {
  std::uint64_t word = 0;
  std::uint64_t symbol = 0;  // 0 unless asked for.
  std::uint64_t beyond_ascii = 0;
};

HWY_INLINE bool is_word_byte(std::uint8_t byte) {
  return (static_cast<std::uint8_t>((byte | 0x20) - 'a') < 26) |
         (static_cast<std::uint8_t>(byte - '0') < 10);
}

#if TABSKETCH_HAVE_SIMD

// Whether each byte is one of the `count` from `first`. Shifted to the bottom
// of the signed range, that is one comparison.
template <class D, class V>
HWY_INLINE auto bytes_in_range(D d, V bytes, int first, int count) {
  const auto shift = hn::Set(d, static_cast<std::int8_t>(0x80 - first));
  return hn::Lt(hn::Add(bytes, shift),
                hn::Set(d, static_cast<std::int8_t>(count - 0x80)));
}

template <class D, class M>
HWY_INLINE std::uint64_t bits_of_mask(D d, M mask) {
  std::uint64_t bits = 0;
  hn::StoreMaskBits(d, mask, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

template <bool kSymbols>
HWY_INLINE ByteClasses classify_bytes(const std::uint8_t* text) {
  const NarrowTag<std::int8_t> d;
  ByteClasses classes;
  auto any = hn::Zero(d);
  const auto* const bytes = reinterpret_cast<const std::int8_t*>(text);
  for (std::size_t i = 0; i < kByteWindow; i += hn::Lanes(d)) {
    const auto some = hn::LoadU(d, bytes + i);
    const auto word =
        hn::Or(bytes_in_range(d, hn::Or(some, hn::Set(d, 0x20)), 'a', 26),
               bytes_in_range(d, some, '0', 10));
    classes.word |= bits_of_mask(d, word) << i;
    if constexpr (kSymbols) {
      const auto visible = bytes_in_range(d, some, '!', '~' - '!' + 1);
      classes.symbol |= bits_of_mask(d, hn::AndNot(word, visible)) << i;
    }
    any = hn::Or(any, some);
  }
  if (!hn::AllFalse(d, hn::Lt(any, hn::Zero(d)))) [[unlikely]] {
    for (std::size_t i = 0; i < kByteWindow; i += hn::Lanes(d)) {
      const auto negative = hn::Lt(hn::LoadU(d, bytes + i), hn::Zero(d));
      classes.beyond_ascii |= bits_of_mask(d, negative) << i;
    }
  }
  return classes;
}

#else

inline constexpr std::uint64_t kEachByte = 0x0101010101010101;

// Eight bytes of at most 127 to a word, so that no sum carries into the next.
// The answer is in the top bit of each.
HWY_INLINE std::uint64_t bytes_in_range(std::uint64_t bytes, int first,
                                        int count) {
  return (bytes + (0x80 - first) * kEachByte) &
         ~(bytes + (0x80 - first - count) * kEachByte);
}

// Bit i is the top bit of the byte that is ith in memory.
HWY_INLINE std::uint64_t top_bits(std::uint64_t bytes) {
  constexpr std::uint64_t kGather = std::endian::native == std::endian::little
                                        ? 0x0102040810204080
                                        : 0x8040201008040201;
  return (bytes >> 7 & kEachByte) * kGather >> 56;
}

template <bool kSymbols>
HWY_INLINE ByteClasses classify_bytes(const std::uint8_t* text) {
  ByteClasses classes;
  for (std::size_t i = 0; i < kByteWindow; i += 8) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, text + i, sizeof bytes);
    const std::uint64_t low = bytes & 0x7F * kEachByte;
    const std::uint64_t word = bytes_in_range(low | 0x20 * kEachByte, 'a', 26) |
                               bytes_in_range(low, '0', 10);
    classes.word |= top_bits(word) << i;
    if constexpr (kSymbols) {
      const std::uint64_t visible = bytes_in_range(low, '!', '~' - '!' + 1);
      classes.symbol |= top_bits(visible & ~word) << i;
    }
    if (low != bytes) classes.beyond_ascii |= top_bits(bytes) << i;
  }
  return classes;
}

#endif

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_TEXT_BYTE_CLASSES_INL_H_
