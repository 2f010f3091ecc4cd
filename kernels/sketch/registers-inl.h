#ifndef TABSKETCH_KERNELS_SKETCH_REGISTERS_INL_H_
#define TABSKETCH_KERNELS_SKETCH_REGISTERS_INL_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/reduce.h"
#include "kernels/sketch/registers.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

inline std::uint32_t register_offer(RegisterOffersKernel::Tables shape,
                                    std::uint64_t hash) {
  return static_cast<std::uint32_t>(hash & (shape.size - 1)) << 8 |
         (rank_of(hash, shape.size) + 1) << shape.shift;
}

// Few targets count leading zeros in vectors, but all convert to floats, whose
// exponent says the same. That is exact for the top 24 bits of a hash, and the
// rare hash whose rank lies beyond them is done again.
inline std::size_t register_offers(const RegisterOffersKernel::Tables& tables,
                                   const std::uint64_t* hashes,
                                   std::size_t count, std::uint32_t* out) {
  const RegisterOffersKernel::Tables shape = tables;
  std::size_t i = 0;
#if TABSKETCH_HAVE_SIMD
  const NarrowTag<std::uint32_t> d;
  const hn::RebindToSigned<decltype(d)> integers;
  const hn::RebindToFloat<decltype(d)> floats;
  const hn::Repartition<std::uint64_t, decltype(d)> wide;
  const std::size_t lanes = hn::Lanes(d);
  const auto last = hn::Set(d, static_cast<std::uint32_t>(shape.size - 1));
  for (; i + lanes <= count; i += lanes) {
    const auto first = hn::BitCast(d, hn::LoadU(wide, hashes + i));
    const auto second = hn::BitCast(d, hn::LoadU(wide, hashes + i + lanes / 2));
    const auto index = hn::And(hn::ConcatEven(d, second, first), last);
    const auto top = hn::ShiftRight<8>(hn::ConcatOdd(d, second, first));
    const auto exponent = hn::ShiftRight<23>(
        hn::BitCast(d, hn::ConvertTo(floats, hn::BitCast(integers, top))));
    const auto value =
        hn::ShiftLeftSame(hn::Sub(hn::Set(d, 127 + 24), exponent), shape.shift);
    hn::StoreU(hn::Or(hn::ShiftLeft<8>(index), value), d, out + i);
    if (HWY_UNLIKELY(!hn::AllFalse(d, hn::Eq(top, hn::Zero(d))))) {
      for (std::size_t j = i; j < i + lanes; ++j) {
        out[j] = register_offer(shape, hashes[j]);
      }
    }
  }
#endif
  for (; i < count; ++i) out[i] = register_offer(shape, hashes[i]);
  return count;
}

inline std::size_t join_ultra_registers(const UltraJoinKernel::Tables& tables,
                                        const std::uint8_t* in,
                                        std::size_t count, std::uint8_t* out) {
  const std::uint8_t* other = tables;
  std::size_t i = 0;
#if TABSKETCH_HAVE_SIMD
  const NarrowTag<std::uint8_t> d;
  const std::size_t lanes = hn::Lanes(d);
  const auto below = hn::LoadDup128(d, UltraJoinKernel::kBelow.data());
  for (; i + lanes <= count; i += lanes) {
    const auto a = hn::LoadU(d, in + i);
    const auto b = hn::LoadU(d, other + i);
    const auto high = hn::Max(a, b);
    const auto low = hn::Min(a, b);
    const auto distance = hn::Sub(hn::Or(high, hn::Set(d, 3)), low);
    const auto bits =
        hn::TableLookupBytes(below, hn::Min(distance, hn::Set(d, 15)));
    hn::StoreU(hn::Or(high, hn::IfThenZeroElse(hn::Eq(low, hn::Zero(d)), bits)),
               d, out + i);
  }
#endif
  for (; i < count; ++i) out[i] = UltraJoinKernel::join(in[i], other[i]);
  return count;
}

#if TABSKETCH_HAVE_SIMD

// Tallies whole vectors, at most 255 of them, so that a byte can count a lane.
//
// Nearly all registers lie close above the least, and each rank is half as
// common as the last. So values are counted four at a time by comparison, from
// the least up. Once few registers are left, they are picked out one by one.
inline void tally_vectors(const std::uint8_t* in, std::size_t count,
                          std::uint32_t* tally) {
  const NarrowTag<std::uint8_t> d;
  const hn::Repartition<std::uint64_t, decltype(d)> wide;
  const std::size_t lanes = hn::Lanes(d);
  auto lowest = hn::LoadU(d, in);
  for (std::size_t i = 0; i < count; i += lanes) {
    lowest = hn::Min(lowest, hn::LoadU(d, in + i));
  }
  std::uint8_t of_lane[32];
  hn::StoreU(lowest, d, of_lane);
  std::size_t value = *std::min_element(of_lane, of_lane + lanes) / 4 * 4;

  std::size_t left = count;
  for (; left > count / 16; value += 4) {
    const auto first = hn::Set(d, static_cast<std::uint8_t>(value));
    auto sum0 = hn::Zero(d), sum1 = sum0, sum2 = sum0, sum3 = sum0;
    // An equal lane compares as -1, so subtracting counts it.
#pragma GCC unroll 2
    for (std::size_t i = 0; i < count; i += lanes) {
      const auto above = hn::Xor(hn::LoadU(d, in + i), first);
      sum0 = hn::Sub(sum0, hn::VecFromMask(d, hn::Eq(above, hn::Zero(d))));
      sum1 = hn::Sub(sum1, hn::VecFromMask(d, hn::Eq(above, hn::Set(d, 1))));
      sum2 = hn::Sub(sum2, hn::VecFromMask(d, hn::Eq(above, hn::Set(d, 2))));
      sum3 = hn::Sub(sum3, hn::VecFromMask(d, hn::Eq(above, hn::Set(d, 3))));
    }
    // Four totals of 16 bits each.
    const auto totals =
        hn::Or(hn::Or(hn::SumsOf8(sum0), hn::ShiftLeft<16>(hn::SumsOf8(sum1))),
               hn::Or(hn::ShiftLeft<32>(hn::SumsOf8(sum2)),
                      hn::ShiftLeft<48>(hn::SumsOf8(sum3))));
    std::uint64_t found = hn::GetLane(hn::SumOfLanes(wide, totals));
    for (std::size_t j = 0; j < 4; ++j, found >>= 16) {
      tally[value + j] += found & 0xFFFF;
      left -= found & 0xFFFF;
    }
  }
  if (left == 0) return;

  const auto counted = hn::Set(d, static_cast<std::uint8_t>(value - 1));
  const std::size_t step = 64 / lanes * lanes;
  for (std::size_t start = 0; start < count; start += step) {
    std::uint64_t rest = 0;
    for (std::size_t i = 0; i < std::min(step, count - start); i += lanes) {
      std::uint64_t bits = 0;
      hn::StoreMaskBits(d, hn::Gt(hn::LoadU(d, in + start + i), counted),
                        reinterpret_cast<std::uint8_t*>(&bits));
      rest |= bits << i;
    }
    for (; rest != 0; rest &= rest - 1) {
      ++tally[in[start + std::countr_zero(rest)]];
    }
  }
}

#endif  // TABSKETCH_HAVE_SIMD

inline std::size_t tally_registers(const TallyKernel::Tables& /*tables*/,
                                   const std::uint8_t* in, std::size_t count,
                                   std::uint32_t* out) {
  std::fill_n(out, TallyKernel::kValues, 0);
  std::size_t i = 0;
#if TABSKETCH_HAVE_SIMD
  const std::size_t lanes = hn::Lanes(NarrowTag<std::uint8_t>());
  while (i + lanes <= count) {
    const std::size_t vectors = std::min<std::size_t>((count - i) / lanes, 255);
    tally_vectors(in + i, vectors * lanes, out);
    i += vectors * lanes;
  }
#endif
  for (; i < count; ++i) ++out[in[i]];
  return TallyKernel::kValues;
}

constexpr Strategies<RegisterOffersKernel> strategies(
    RegisterOffersKernel /*kernel*/) {
  if (kHaveSimd) return {.vector = register_offers};
  return {.scalar = register_offers};
}

constexpr Strategies<UltraJoinKernel> strategies(UltraJoinKernel /*kernel*/) {
  if (kHaveSimd) return {.vector = join_ultra_registers};
  return {.scalar = join_ultra_registers};
}

constexpr Strategies<TallyKernel> strategies(TallyKernel /*kernel*/) {
  if (kHaveSimd) return {.vector = tally_registers};
  return {.scalar = tally_registers};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_REGISTERS_INL_H_
