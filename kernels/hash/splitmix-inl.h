#ifndef TABSKETCH_KERNELS_HASH_SPLITMIX_INL_H_
#define TABSKETCH_KERNELS_HASH_SPLITMIX_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/hash/splitmix.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

inline std::size_t splitmix_scalar(const SplitMix& tables,
                                   const std::uint64_t* keys, std::size_t count,
                                   std::uint64_t* out) {
  const auto [first, width] = tables.run;
  const std::uint64_t start = tables.seed + first * SplitMix::kIncrement;
  for (std::size_t i = 0; i < count; ++i) {
    std::uint64_t state = keys[i] + start;
    for (std::size_t j = 0; j < width; j += 2) {
      *out++ = SplitMix::mix(state);
      *out++ = SplitMix::mix(state + SplitMix::kIncrement);
      state += 2 * SplitMix::kIncrement;
    }
  }
  return count * width;
}

// Arm's vectors multiply 64-bit lanes no faster than its scalar units.
#if TABSKETCH_HAVE_AVX2

inline std::size_t splitmix_vectors(const SplitMix& tables,
                                    const std::uint64_t* keys,
                                    std::size_t count, std::uint64_t* out) {
  constexpr std::size_t kLanes = 4;
  const hn::FixedTag<std::uint64_t, kLanes> d;
  const auto mix = [&](auto state) TABSKETCH_INLINED {
    state = hn::Mul(hn::Xor(state, hn::ShiftRight<30>(state)),
                    hn::Set(d, SplitMix::kFirstFactor));
    state = hn::Mul(hn::Xor(state, hn::ShiftRight<27>(state)),
                    hn::Set(d, SplitMix::kSecondFactor));
    return hn::Xor(state, hn::ShiftRight<31>(state));
  };
  const auto [first, width] = tables.run;
  const auto increment = hn::Set(d, SplitMix::kIncrement);
  const auto start = hn::Set(d, tables.seed + first * SplitMix::kIncrement);
  if (width >= HashRun::kLong) {
    const auto states = hn::Add(start, hn::Mul(hn::Iota(d, 0), increment));
    const auto step = hn::Set(d, kLanes * SplitMix::kIncrement);
    for (std::size_t i = 0; i < count; ++i) {
      auto state = hn::Add(hn::Set(d, keys[i]), states);
      for (std::size_t j = 0; j < width; j += kLanes, out += kLanes) {
        hn::StoreU(mix(state), d, out);
        state = hn::Add(state, step);
      }
    }
    return count * width;
  }
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    const auto state = hn::Add(hn::LoadU(d, keys + i), start);
    hn::StoreInterleaved2(mix(state), mix(hn::Add(state, increment)), d,
                          out + 2 * i);
  }
  return 2 * i + splitmix_scalar(tables, keys + i, count - i, out + 2 * i);
}

constexpr Strategies<SplitMixKernel> strategies(SplitMixKernel /*kernel*/) {
  return {.vector = splitmix_vectors};
}

#else

constexpr Strategies<SplitMixKernel> strategies(SplitMixKernel /*kernel*/) {
  return {.scalar = splitmix_scalar};
}

#endif

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_HASH_SPLITMIX_INL_H_
