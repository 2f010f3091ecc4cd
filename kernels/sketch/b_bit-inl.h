// A field of x = a ^ b is nonzero if its top bit is set, or if adding all ones
// to its other bits carries into the top bit. No carry leaves a field, so a
// population count of the top bits counts the fields that differ.

#ifndef TABSKETCH_KERNELS_SKETCH_B_BIT_INL_H_
#define TABSKETCH_KERNELS_SKETCH_B_BIT_INL_H_

#include <cstddef>
#include <cstdint>

#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/b_bit.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

template <bool kVector, bool kOneBit>
HWY_INLINE std::size_t count_fields(const BBitKernel::Tables& tables,
                                    const std::uint64_t* rows,
                                    std::size_t count, std::uint32_t* out) {
  const std::uint64_t* query = tables.query.data();
  const std::size_t size = tables.query.size();
  std::size_t row = 0;
  for (; count >= size; count -= size, rows += size) {
    std::uint64_t differing = 0;
    std::size_t i = 0;
    if constexpr (kVector) {
      const NarrowTag<std::uint64_t> d;
      const auto tops = hn::Set(d, tables.tops);
      const auto rests = hn::Set(d, tables.rests);
      const auto marks_at = [&](std::size_t at) TABSKETCH_INLINED {
        const auto x =
            hn::Xor(hn::LoadU(d, query + at), hn::LoadU(d, rows + at));
        const auto carries = hn::Add(hn::And(x, rests), rests);
        return kOneBit ? x : hn::And(hn::Or(carries, x), tops);
      };
      const std::size_t lanes = hn::Lanes(d);
      auto counts = hn::Zero(d);
      // Wider fields have room for the marks of two vectors.
      for (; !kOneBit && i + 2 * lanes <= size; i += 2 * lanes) {
        const auto both =
            hn::Or(marks_at(i), hn::ShiftRight<1>(marks_at(i + lanes)));
        counts = hn::Add(counts, hn::PopulationCount(both));
      }
      for (; i + lanes <= size; i += lanes) {
        counts = hn::Add(counts, hn::PopulationCount(marks_at(i)));
      }
      differing = hn::GetLane(hn::SumOfLanes(d, counts));
    }
    for (; i < size; ++i) {
      const std::uint64_t x = query[i] ^ rows[i];
      const std::uint64_t carries = (x & tables.rests) + tables.rests;
      differing +=
          __builtin_popcountll(kOneBit ? x : (carries | x) & tables.tops);
    }
    out[row++] = static_cast<std::uint32_t>(differing);
  }
  return row;
}

template <bool kVector>
std::size_t count_differing_fields(const BBitKernel::Tables& tables,
                                   const std::uint64_t* rows, std::size_t count,
                                   std::uint32_t* out) {
  return tables.rests == 0
             ? count_fields<kVector, true>(tables, rows, count, out)
             : count_fields<kVector, false>(tables, rows, count, out);
}

constexpr Strategies<BBitKernel> strategies(BBitKernel /*kernel*/) {
  return {.scalar = count_differing_fields<false>,
          .vector = kHaveSimd ? count_differing_fields<kHaveSimd> : nullptr};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_B_BIT_INL_H_
