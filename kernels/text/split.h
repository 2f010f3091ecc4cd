// Folded text to the bounds of its tokens.

#ifndef TABSKETCH_KERNELS_TEXT_SPLIT_H_
#define TABSKETCH_KERNELS_TEXT_SPLIT_H_

#include <cstddef>
#include <cstdint>
#include <string>

namespace tabsketch::internal {

// Writes where each run of nonzero bytes begins, and then where it ends, unless
// it reaches the end of the input. Takes fewer than 65,536 bytes.
struct SplitKernel {
  struct Tables {};
  using In = std::uint8_t;
  using Out = std::uint16_t;

  static std::string name() { return "split_tokens"; }

  // The room that `out` needs.
  static constexpr std::size_t capacity(std::size_t count) { return count + 8; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_TEXT_SPLIT_H_
