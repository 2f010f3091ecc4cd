// Kernels that drop what cannot change a sketch. Each keeps the order of its
// input, and may use all of out[0, count), which must not overlap the input.

#ifndef TABSKETCH_KERNELS_HASH_THRESHOLD_FILTER_H_
#define TABSKETCH_KERNELS_HASH_THRESHOLD_FILTER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "kernels/hash/narrow_mixed.h"
#include "kernels/hash/tabulation.h"

namespace tabsketch::internal {

inline constexpr std::uint64_t kNoLimit = ~std::uint64_t{0};

struct Screen {
  const NarrowMixed* mixed;
  std::uint32_t limit;
};

// Keeps the keys for which the top 32 bits of `mixed` are at most `limit`.
// Fastest when few are.
template <class Key>
struct ScreenKernel {
  using Tables = Screen;
  using In = Key;
  using Out = Key;

  static std::string name() {
    return "screen" + std::to_string(8 * sizeof(Key));
  }

  // Most keys are screened late, when the limit is low.
  static Screen for_timing(const Screen& screen) {
    return {screen.mixed, 1U << 24};
  }
};

// For each value of a register, the most that the top 16 bits of a hash can be
// if it is to change that register.
using RankCeilings = std::array<std::uint16_t, 256>;

// From the lowest rank that would change each.
constexpr RankCeilings ceilings_of(
    const std::array<std::uint8_t, 256>& wanted) {
  RankCeilings ceilings{};
  for (std::size_t i = 0; i < ceilings.size(); ++i)
    ceilings[i] = std::uint64_t{0xFFFF} >> wanted[i];
  return ceilings;
}

struct Registers {
  std::span<const std::uint8_t> values;  // 2^p of them.
  const RankCeilings* ceilings;
};

// HyperLogLog reads only the two ends of nearly every hash: the low bits pick a
// register, and the leading zeros are the rank.
struct RankScreen {
  using Whole = MixedKernel<std::uint64_t, 8, 4>;
  static constexpr std::size_t kMaxRegisters = 65536;

  const Whole::Tables* whole;
  const NarrowMixed*
      ends;  // Its top and low 16 bits, in place: the shift is 16.
  Registers registers;
  std::uint64_t limit;  // No hash above it would raise its register.
};

// Gives the whole of each hash whose top 16 bits are 0. Of each other one whose
// top 16 bits are within its register's ceiling, gives those bits and the
// register's index. Takes fewer than 2^32 keys.
template <class Key>
struct RankScreenKernel {
  using Tables = RankScreen;
  using In = Key;
  using Out = std::uint64_t;

  static std::string name() {
    return "rank_screen" + std::to_string(8 * sizeof(Key));
  }

  // Most keys are screened late, when the registers are high.
  static RankScreen for_timing(const RankScreen& screen) {
    static constexpr std::uint8_t kHigh[] = {8};
    return {screen.whole,
            screen.ends,
            {kHigh, screen.registers.ceilings},
            ~std::uint64_t{0}};
  }
};

// Keeps the words that are at most the limit.
struct KeepAtMostKernel {
  using Tables = std::uint64_t;
  using In = std::uint64_t;
  using Out = std::uint64_t;

  static std::string name() { return "keep_at_most"; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_THRESHOLD_FILTER_H_
