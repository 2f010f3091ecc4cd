#include "tabsketch/ultraloglog.h"

#include <array>
#include <cmath>

#include "src/base/count_interval.h"
#include "src/sketch/rank_census.h"

namespace tabsketch {
namespace internal {

template <>
struct Rules<UltraLogLogSketch>
    : PartitionRules<UltraLogLogSketch, UltraRule, 0> {
  static Entry join(Entry a, Entry b) {
    return Rule::packed(Rule::ranks(a) | Rule::ranks(b));
  }

  static void check_values(std::span<const Entry> registers) {
    Entry largest = 0;
    Entry below_zero = 0;
    for (const Entry entry : registers) {
      largest = std::max(largest, entry);
      const Entry lowest_only = entry < 8 ? 3 : 0;
      const Entry lowest_two = entry < 12 ? 1 : 0;
      below_zero |= entry & (lowest_only | lowest_two);
    }
    check_range("a register", largest, 0, 4 * max_rank(registers.size()) + 7);
    if (below_zero != 0) throw InvalidArgument("a register has a rank below 0");
  }

  template <class Visit>
  static void for_each_rank(Entry entry, const Visit& visit) {
    for (auto ranks = Rule::ranks(entry); ranks != 0; ranks &= ranks - 1) {
      visit(std::countr_zero(ranks));
    }
  }
};

}  // namespace internal

template class BasicSketch<UltraLogLogParameters, std::uint8_t>;
template class BasicSketcher<UltraLogLogSketch>;
template class RowSketcher<UltraLogLogSketch>;
template class BasicStream<UltraLogLogSketch>;
template class RowBatch<UltraLogLogSketch>;

Estimate distinct_count(const UltraLogLogSketch& sketch) {
  std::array<std::uint32_t, 256> with_value{};
  for (const std::uint8_t entry : sketch.entries()) ++with_value[entry];
  if (with_value[0] == sketch.size()) return internal::exactly(0);

  // A register says nothing of the ranks more than two below its highest.
  internal::RankCensus census(sketch.size());
  for (std::size_t value = 0; value < with_value.size(); ++value) {
    if (with_value[value] == 0) continue;
    census.add(internal::UltraRule::ranks(value),
               std::max(static_cast<int>(value / 4) - 3, 0), with_value[value]);
  }
  // Both constants are Ertl's.
  const auto m = static_cast<double>(sketch.size());
  return internal::count_within(census.likeliest_count() / (1 + 0.4815 / m),
                                0.761 / std::sqrt(m), census.seen());
}

UltraLogLogSketch merge(const UltraLogLogSketch& a,
                        const UltraLogLogSketch& b) {
  return internal::merge_counters(a, b);
}

HyperLogLogSketch hyperloglog(const UltraLogLogSketch& sketch) {
  std::vector registers(sketch.entries().begin(), sketch.entries().end());
  for (std::uint8_t& entry : registers) entry /= 4;
  const UltraLogLogParameters& p = sketch.parameters();
  return {{p.size, p.seed, p.hash, p.keys}, std::move(registers)};
}

}  // namespace tabsketch
