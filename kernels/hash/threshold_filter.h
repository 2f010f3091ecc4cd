// Kernels that drop what cannot change a sketch. Each keeps the order of its
// input, and may use all of out[0, count), which must not overlap the input.

#ifndef TABSKETCH_KERNELS_HASH_THRESHOLD_FILTER_H_
#define TABSKETCH_KERNELS_HASH_THRESHOLD_FILTER_H_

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

// HyperLogLog reads only the two ends of nearly every hash: the low bits pick a
// register, and the leading zeros are the rank.
struct RankScreen {
  using Whole = MixedKernel<std::uint64_t, 8, 4>;
  static constexpr std::size_t kMaxRegisters = 65536;

  const Whole::Tables* whole;
  const NarrowMixed*
      ends;  // Its top and low 16 bits, in place: the shift is 16.
  std::span<const std::uint8_t> registers;  // 2^p of them, each below 64.
  std::uint64_t limit;  // No hash above it would raise its register.
};

// Gives the whole of each hash whose top 16 bits are 0. Of each other one whose
// leading zeros are at least its register, gives those bits and the register's
// index. Takes fewer than 2^32 keys.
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
    return {screen.whole, screen.ends, kHigh, ~std::uint64_t{0}};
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
