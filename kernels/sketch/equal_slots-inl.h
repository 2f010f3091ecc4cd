#ifndef TABSKETCH_KERNELS_SKETCH_EQUAL_SLOTS_INL_H_
#define TABSKETCH_KERNELS_SKETCH_EQUAL_SLOTS_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/equal_slots.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

inline std::size_t count_equal_slots(const EqualSlotsKernel::Tables& query,
                                     const std::uint32_t* rows,
                                     std::size_t count, std::uint32_t* out) {
  const NarrowTag<std::uint32_t> d;
  const std::size_t lanes = hn::Lanes(d);
  const std::uint32_t* slots = query.data();
  const std::size_t size = query.size();
  std::size_t row = 0;
  for (; count >= size; count -= size, rows += size) {
    // An equal lane compares as -1, so subtracting counts it.
    auto counts = hn::Zero(d);
    std::size_t i = 0;
#pragma GCC unroll 4
    for (; i + lanes <= size; i += lanes) {
      const auto same = hn::Eq(hn::LoadU(d, slots + i), hn::LoadU(d, rows + i));
      counts = hn::Sub(counts, hn::VecFromMask(d, same));
    }
    std::uint32_t equal = hn::GetLane(hn::SumOfLanes(d, counts));
    for (; i < size; ++i) equal += slots[i] == rows[i];
    out[row++] = equal;
  }
  return row;
}

constexpr Strategies<EqualSlotsKernel> strategies(EqualSlotsKernel /*kernel*/) {
  if (kHaveSimd) return {.vector = count_equal_slots};
  return {.scalar = count_equal_slots};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_EQUAL_SLOTS_INL_H_
