// Kernels that drop what cannot change a sketch. Each keeps the order of its
// input, and may use all of out[0, count), which must not overlap the input.

#ifndef TABSKETCH_KERNELS_THRESHOLD_FILTER_H_
#define TABSKETCH_KERNELS_THRESHOLD_FILTER_H_

#include <cstdint>
#include <string>

#include "kernels/narrow_mixed.h"

namespace tabsketch::internal {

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

// Keeps the words that are at most the limit.
struct KeepAtMostKernel {
  using Tables = std::uint64_t;
  using In = std::uint64_t;
  using Out = std::uint64_t;

  static std::string name() { return "keep_at_most"; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_THRESHOLD_FILTER_H_
