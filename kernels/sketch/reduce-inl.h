// No vector instruction updates scattered entries that may coincide. So vectors
// do all that comes before: they drop the hashes above the row's limit, and
// work out the entries and values of the rest. A dropped hash could not have
// changed the row, so the result is that of Rule::update() on every hash.

#ifndef TABSKETCH_KERNELS_SKETCH_REDUCE_INL_H_
#define TABSKETCH_KERNELS_SKETCH_REDUCE_INL_H_

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/hash/threshold_filter-inl.h"
#include "kernels/simd/lookup.h"
#include "kernels/simd/loops-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/sketch/reduce.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

inline constexpr std::size_t kReduceBlock = 512;

// Enters at most kReduceBlock hashes.
template <class Rule>
HWY_INLINE void enter(Rule /*rule*/, const std::uint64_t* hashes,
                      std::size_t count, std::span<typename Rule::Entry> row) {
  for_each_unrolled(count, [&](std::size_t i) TABSKETCH_INLINED {
    Rule::update(row, hashes[i]);
  });
}

#if TABSKETCH_HAVE_SIMD

template <bool kFolded>
HWY_INLINE void enter(MinimumRule<kFolded> rule, const std::uint64_t* hashes,
                      std::size_t count, std::span<std::uint32_t> row) {
  const CoolTag<std::uint64_t> wide;
  const hn::Repartition<std::uint32_t, decltype(wide)> d;
  const auto size = hn::Set(d, static_cast<std::uint32_t>(row.size()));
  alignas(64) std::uint32_t offers[2 * kReduceBlock];  // A value, its entry.
  const std::size_t whole = count - count % hn::Lanes(wide);
  for (std::size_t i = 0; i < whole; i += hn::Lanes(wide)) {
    const auto hash = hn::LoadU(wide, hashes + i);
    const auto low = hn::BitCast(d, hash);
    const auto high = hn::BitCast(d, hn::ShiftRight<32>(hash));
    const auto value = kFolded ? hn::ShiftRight<1>(hn::Xor(high, low))
                               : hn::Min(high, hn::Set(d, rule.kLargestValue));
    hn::Store(hn::OddEven(hn::BitCast(d, hn::MulEven(low, size)), value), d,
              offers + 2 * i);
  }
  for_each_unrolled(whole, [&](std::size_t j) TABSKETCH_INLINED {
    lower(row[offers[2 * j + 1]], offers[2 * j]);
  });
  for (std::size_t i = whole; i < count; ++i) rule.update(row, hashes[i]);
}

#endif  // TABSKETCH_HAVE_SIMD

template <class Rule>
HWY_NOINLINE std::size_t reduce(const Reduction& reduction,
                                const std::uint64_t* hashes, std::size_t count,
                                typename Rule::Entry* out) {
  // Dropping a hash costs about a third as much as entering it.
  constexpr std::uint64_t kWorthDropping = kNoLimit / 2;
  const std::span row(out, reduction.size);
  RowLimit& limit = *reduction.limit;
  for (std::size_t start = 0; start < count; start += kReduceBlock) {
    const std::uint64_t* block = hashes + start;
    std::size_t length = std::min(kReduceBlock, count - start);
    alignas(64) std::uint64_t kept[kReduceBlock];
    if (limit.value <= kWorthDropping) {
      length = keep_words<std::same_as<Rule, SlotRule>>(limit.value, block,
                                                        length, kept);
      block = kept;
    }
    enter(Rule{}, block, length, row);
    limit.passed += length;
    // A limit is of use only to later hashes, which a short block seldom has.
    if (limit.passed > std::max<std::size_t>(row.size() / 4, 16) &&
        (limit.passed >= kReduceBlock || limit.value != kNoLimit)) {
      limit = {Rule::limit(row), 0};
    }
  }
  return row.size();
}

template <class Rule>
constexpr auto strategies(ReduceKernel<Rule> /*kernel*/) {
  Strategies<ReduceKernel<Rule>> all;
  (kHaveSimd ? all.vector : all.scalar) = reduce<Rule>;
  return all;
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_SKETCH_REDUCE_INL_H_
