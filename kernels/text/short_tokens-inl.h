// XXH3 of 16 bytes has no branch: it XORs a constant into each half, adds their
// folded product, the length and the halves, and mixes the sum. So the tokens
// are first copied side by side, and vectors then hash them.

#ifndef TABSKETCH_KERNELS_TEXT_SHORT_TOKENS_INL_H_
#define TABSKETCH_KERNELS_TEXT_SHORT_TOKENS_INL_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "kernels/simd/bytes.h"
#include "kernels/simd/int128.h"
#include "kernels/simd/loops-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/text/short_tokens.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

inline constexpr std::uint64_t kXxh3Factor = 0x165667919E3779F9;

inline std::size_t short_tokens_scalar(const ShortTokensKernel::Tables& tables,
                                       const std::uint16_t* bounds,
                                       std::size_t count, std::uint64_t* out) {
  const auto [text, low_flip, high_flip] = tables;
#pragma GCC unroll 2
  for (std::size_t i = 0; i < count / 2; ++i) {
    const std::size_t begin = bounds[2 * i];
    const std::uint8_t* const keep =
        kFirstBytes[std::min(bounds[2 * i + 1] - begin, kShortToken)].data();
    const std::uint64_t low =
        (load_little_endian(text + begin) & load_little_endian(keep)) ^
        low_flip;
    const std::uint64_t high =
        (load_little_endian(text + begin + 8) & load_little_endian(keep + 8)) ^
        high_flip;
    const Uint128 product = Uint128{low} * high;
    std::uint64_t sum = kShortToken + __builtin_bswap64(low) + high +
                        static_cast<std::uint64_t>(product ^ product >> 64);
    sum = (sum ^ sum >> 37) * kXxh3Factor;
    out[i] = sum ^ sum >> 32;
  }
  return count / 2;
}

// Arm's vectors multiply 64-bit lanes no faster than its scalar units.
#if TABSKETCH_HAVE_AVX2

// The XOR of the halves of each 128-bit product.
template <class D, class V>
HWY_INLINE V folded_products(D d, V a, V b) {
  const hn::Repartition<std::uint32_t, D> halves;
  const auto times = [&](V x, V y) TABSKETCH_INLINED {
    return hn::MulEven(hn::BitCast(halves, x), hn::BitCast(halves, y));
  };
  const V a_high = hn::ShiftRight<32>(a);
  const V b_high = hn::ShiftRight<32>(b);
  const V low = times(a, b);
  const V first = hn::Add(times(a_high, b), hn::ShiftRight<32>(low));
  const V second =
      hn::Add(times(a, b_high), hn::And(first, hn::Set(d, 0xFFFFFFFF)));
  const V top =
      hn::Add(hn::Add(times(a_high, b_high), hn::ShiftRight<32>(first)),
              hn::ShiftRight<32>(second));
  const auto bottom = hn::OddEven(
      hn::BitCast(halves, hn::ShiftLeft<32>(second)), hn::BitCast(halves, low));
  return hn::Xor(top, hn::BitCast(d, bottom));
}

// Takes a whole number of vectors.
HWY_INLINE void hash_padded_tokens(const ShortTokensKernel::Tables& tables,
                                   const std::uint64_t* blocks,
                                   std::size_t count, std::uint64_t* out) {
  alignas(16) static constexpr std::uint8_t kSwapped[16] = {
      7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8};
  const CoolTag<std::uint64_t> d;
  const hn::Repartition<std::uint8_t, decltype(d)> bytes;
  const auto swapped = hn::BitCast(d, hn::LoadDup128(bytes, kSwapped));
  const auto low_flip = hn::Set(d, tables.low_flip);
  const auto high_flip = hn::Set(d, tables.high_flip);
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    const auto first = hn::Load(d, blocks + 2 * i);
    const auto second = hn::Load(d, blocks + 2 * i + hn::Lanes(d));
    const auto low = hn::Xor(hn::ConcatEven(d, second, first), low_flip);
    const auto high = hn::Xor(hn::ConcatOdd(d, second, first), high_flip);
    auto sum = hn::Add(hn::Add(hn::TableLookupBytes(low, swapped), high),
                       hn::Set(d, kShortToken));
    sum = hn::Add(sum, folded_products(d, low, high));
    sum =
        hn::Mul(hn::Xor(sum, hn::ShiftRight<37>(sum)), hn::Set(d, kXxh3Factor));
    hn::StoreU(hn::Xor(sum, hn::ShiftRight<32>(sum)), d, out + i);
  }
}

inline std::size_t short_tokens(const ShortTokensKernel::Tables& tables,
                                const std::uint16_t* bounds, std::size_t count,
                                std::uint64_t* out) {
  constexpr std::size_t kBatch = 256;
  const hn::CappedTag<std::uint8_t, kShortToken> d;
  const std::uint8_t* const text = tables.text;
  const std::size_t whole = count / 2 / 8 * 8;
  for (std::size_t at = 0; at < whole; at += kBatch) {
    const std::uint16_t* const some = bounds + 2 * at;
    const std::size_t size = std::min(kBatch, whole - at);
    std::uint16_t rows[kBatch];  // Where each token's mask is in kFirstBytes.
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint16_t length = some[2 * i + 1] - some[2 * i];
      rows[i] = std::min<std::uint16_t>(length, kShortToken) * kShortToken;
    }
    alignas(64) std::uint64_t blocks[2 * kBatch];
    const auto* const masks =
        reinterpret_cast<const std::uint8_t*>(&kFirstBytes);
    for_each_unrolled(size, [&](std::size_t i) TABSKETCH_INLINED {
      hn::Store(hn::And(hn::LoadU(d, text + some[2 * i]),
                        hn::Load(d, masks + rows[i])),
                d, reinterpret_cast<std::uint8_t*>(blocks + 2 * i));
    });
    hash_padded_tokens(tables, blocks, size, out + at);
  }
  return whole + short_tokens_scalar(tables, bounds + 2 * whole,
                                     count - 2 * whole, out + whole);
}

constexpr Strategies<ShortTokensKernel> strategies(
    ShortTokensKernel /*kernel*/) {
  return {.vector = short_tokens};
}

#else

constexpr Strategies<ShortTokensKernel> strategies(
    ShortTokensKernel /*kernel*/) {
  return {.scalar = short_tokens_scalar};
}

#endif

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_TEXT_SHORT_TOKENS_INL_H_
