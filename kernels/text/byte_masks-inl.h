// A window of 64 bytes as bit masks. Bit i of each is about byte i.

#ifndef TABSKETCH_KERNELS_TEXT_BYTE_MASKS_INL_H_
#define TABSKETCH_KERNELS_TEXT_BYTE_MASKS_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/simd/bytes.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

inline constexpr std::size_t kByteWindow = 64;

#if TABSKETCH_HAVE_SIMD

using ByteTag = NarrowTag<std::int8_t>;

template <class D>
HWY_INLINE auto load_bytes(D d, const std::uint8_t* bytes) {
  return hn::LoadU(d, reinterpret_cast<const std::int8_t*>(bytes));
}

template <class D>
HWY_INLINE void store_bytes(hn::Vec<D> v, D d, std::uint8_t* bytes) {
  hn::StoreU(v, d, reinterpret_cast<std::int8_t*>(bytes));
}

// Whether each byte is one of the `count` from `first`. Shifted to the bottom
// of the signed range, that is one comparison.
template <class D, class V>
HWY_INLINE auto in_range(D d, V bytes, int first, int count) {
  const auto shift = hn::Set(d, static_cast<std::int8_t>(0x80 - first));
  return hn::Lt(hn::Add(bytes, shift),
                hn::Set(d, static_cast<std::int8_t>(count - 0x80)));
}

// test(offset) gives the mask of the vector there.
template <class Test>
HWY_INLINE std::uint64_t window_bits(const Test& test) {
  const ByteTag d;
  std::uint64_t all = 0;
  for (std::size_t i = 0; i < kByteWindow; i += hn::Lanes(d)) {
    std::uint64_t bits = 0;
    hn::StoreMaskBits(d, test(i), reinterpret_cast<std::uint8_t*>(&bits));
    all |= bits << i;
  }
  return all;
}

// The bytes that are one of the `count` from `first`.
HWY_INLINE std::uint64_t bytes_in_range(const std::uint8_t* window, int first,
                                        int count) {
  return window_bits([&](std::size_t i) TABSKETCH_INLINED {
    const ByteTag d;
    return in_range(d, load_bytes(d, window + i), first, count);
  });
}

// The bytes whose bit 7 - kShift is set.
template <int kShift>
HWY_INLINE std::uint64_t bytes_with_bit(const std::uint8_t* window) {
  return window_bits([&](std::size_t i) TABSKETCH_INLINED {
    const ByteTag d;
    const hn::Repartition<std::uint16_t, ByteTag> pairs;
    const auto bytes = hn::BitCast(pairs, load_bytes(d, window + i));
    return hn::Lt(hn::BitCast(d, hn::ShiftLeft<kShift>(bytes)), hn::Zero(d));
  });
}

HWY_INLINE std::uint64_t zero_bytes(const std::uint8_t* window) {
  return window_bits([&](std::size_t i) TABSKETCH_INLINED {
    const ByteTag d;
    return hn::Eq(load_bytes(d, window + i), hn::Zero(d));
  });
}

#else

inline constexpr std::uint64_t kEachByte = 0x0101010101010101;

// test(eight bytes) answers in the top bit of each.
template <class Test>
HWY_INLINE std::uint64_t window_bits(const std::uint8_t* window,
                                     const Test& test) {
  std::uint64_t all = 0;
  for (std::size_t i = 0; i < kByteWindow; i += 8) {
    const std::uint64_t tops = test(load_little_endian(window + i));
    all |= (tops >> 7 & kEachByte) * 0x0102040810204080 >> 56 << i;
  }
  return all;
}

// For a range within ASCII. Without their top bits, no sum carries.
HWY_INLINE std::uint64_t bytes_in_range(const std::uint8_t* window, int first,
                                        int count) {
  return window_bits(window, [&](std::uint64_t bytes) {
    const std::uint64_t low = bytes & 0x7F * kEachByte;
    return (low + (0x80 - first) * kEachByte) &
           ~(low + (0x80 - first - count) * kEachByte) & ~bytes;
  });
}

template <int kShift>
HWY_INLINE std::uint64_t bytes_with_bit(const std::uint8_t* window) {
  return window_bits(window,
                     [](std::uint64_t bytes) { return bytes << kShift; });
}

HWY_INLINE std::uint64_t zero_bytes(const std::uint8_t* window) {
  return bytes_in_range(window, 0, 1);
}

#endif

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_TEXT_BYTE_MASKS_INL_H_
