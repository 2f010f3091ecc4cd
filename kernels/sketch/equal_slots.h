#ifndef TABSKETCH_KERNELS_SKETCH_EQUAL_SLOTS_H_
#define TABSKETCH_KERNELS_SKETCH_EQUAL_SLOTS_H_

#include <cstdint>
#include <span>
#include <string>

namespace tabsketch::internal {

// Compares one sketch with many. The input is rows as long as the query, and
// out[i] is the number of positions where row i equals it. A last, partial row
// is ignored.
struct EqualSlotsKernel {
  using Tables = std::span<const std::uint32_t>;  // The query; not empty.
  using In = std::uint32_t;
  using Out = std::uint32_t;

  static std::string name() { return "equal_slots"; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SKETCH_EQUAL_SLOTS_H_
