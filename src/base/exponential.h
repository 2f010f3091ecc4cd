// Exponential random numbers in integer arithmetic, so that no maths library
// and no fused multiply-add has a say in their bits.

#ifndef TABSKETCH_SRC_BASE_EXPONENTIAL_H_
#define TABSKETCH_SRC_BASE_EXPONENTIAL_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "kernels/simd/int128.h"

namespace tabsketch::internal {

// -ln(1 - r), for r up to 1/256, in units of 2^-64.
constexpr std::uint64_t small_logarithm(std::uint64_t r) {
  const auto square = static_cast<std::uint64_t>(Uint128{r} * r >> 64);
  const auto cube = static_cast<std::uint64_t>(Uint128{square} * r >> 64);
  return r + square / 2 + cube / 3;
}

// For the number 1 - i / 512.
struct LogarithmKnot {
  std::uint64_t logarithm;   // Negated, in units of 2^-64.
  std::uint64_t reciprocal;  // In units of 2^-63.
};

inline constexpr auto kLogarithmKnots = [] {
  std::array<LogarithmKnot, 257> knots{};
  for (std::size_t i = 0; i < 256; ++i) {
    knots[i].reciprocal =
        static_cast<std::uint64_t>((Uint128{1} << 72) / (512 - i));
    knots[i + 1].logarithm =
        knots[i].logarithm + small_logarithm(knots[i].reciprocal >> 8);
  }
  return knots;
}();

inline constexpr int kExponentialBits = 40;

// -ln(1 - uniform / 2^64) in units of 2^-40, to 2 parts in 10^8 or one unit.
// It is never less than (uniform - 1) >> 24.
inline std::uint64_t exponential(std::uint64_t uniform) {
  constexpr int kDropped = 64 - kExponentialBits;
  const std::uint64_t rest = ~uniform | 1;
  const int halvings = std::countl_zero(rest);
  const std::uint64_t below_one = ~(rest << halvings);
  const LogarithmKnot& knot = kLogarithmKnots[below_one >> 55];
  const auto r = static_cast<std::uint64_t>(
      Uint128{below_one << 9 >> 8} * knot.reciprocal >> 64);
  return halvings * (kLogarithmKnots[256].logarithm >> kDropped) +
         ((knot.logarithm + small_logarithm(r)) >> kDropped);
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_BASE_EXPONENTIAL_H_
