// The edges of a window's mask of zeros are its tokens' bounds. A table lists
// them eight bits at a time, so no branch depends on the text.

#ifndef TABSKETCH_KERNELS_TEXT_SPLIT_INL_H_
#define TABSKETCH_KERNELS_TEXT_SPLIT_INL_H_

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "kernels/simd/compress-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/text/byte_masks-inl.h"
#include "kernels/text/split.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// Writes `first` plus the position of each set bit, and up to 8 values more.
HWY_INLINE std::uint16_t* list_bits(std::uint64_t bits, std::size_t first,
                                    std::uint16_t* out) {
#if TABSKETCH_HAVE_SIMD
  const hn::CappedTag<std::uint16_t, 8> d;
  const hn::Rebind<std::uint8_t, decltype(d)> bytes;
  auto base = hn::Set(d, static_cast<std::uint16_t>(first));
#pragma GCC unroll 8
  for (std::size_t i = 0; i < 8; ++i, bits >>= 8) {
    const auto listed = hn::LoadU(bytes, kSetBitPositions[bits & 0xFF].data());
    hn::StoreU(hn::Add(hn::PromoteTo(d, listed), base), d, out);
    out += hwy::PopCount(bits & 0xFF);
    base = hn::Add(base, hn::Set(d, 8));
  }
#else
  for (; bits != 0; bits &= bits - 1) {
    *out++ = static_cast<std::uint16_t>(
        first + hwy::Num0BitsBelowLS1Bit_Nonzero64(bits));
  }
#endif
  return out;
}

inline std::size_t split_tokens(const SplitKernel::Tables& /*tables*/,
                                const std::uint8_t* text, std::size_t count,
                                std::uint16_t* const bounds) {
  std::uint16_t* out = bounds;
  std::uint64_t after_zero = 1;
  std::size_t at = 0;
  for (; at + kByteWindow <= count; at += kByteWindow) {
    const std::uint64_t zeros = zero_bytes(text + at);
    out = list_bits(zeros ^ (zeros << 1 | after_zero), at, out);
    after_zero = zeros >> 63;
  }
  if (const std::size_t left = count - at; left != 0) {
    std::uint64_t zeros = 0;
    if (at != 0) {
      zeros = zero_bytes(text + count - kByteWindow) >> (kByteWindow - left);
    } else {
      std::uint8_t padded[kByteWindow] = {};
      std::memcpy(padded, text, left);
      zeros = zero_bytes(padded);
    }
    const std::uint64_t edges = zeros ^ (zeros << 1 | after_zero);
    out = list_bits(edges & ((std::uint64_t{1} << left) - 1), at, out);
  }
  return out - bounds;
}

constexpr Strategies<SplitKernel> strategies(SplitKernel /*kernel*/) {
  if (kHaveSimd) return {.vector = split_tokens};
  return {.scalar = split_tokens};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_TEXT_SPLIT_INL_H_
