#include "src/sketch/ultraloglog.h"

#include <cmath>
#include <memory>

#include "kernels/simd/where.h"
#include "src/base/count_interval.h"
#include "src/base/scratch.h"

namespace tabsketch {

template class BasicSketch<UltraLogLogParameters, std::uint8_t>;
template class BasicSketcher<UltraLogLogSketch>;
template class RowSketcher<UltraLogLogSketch>;
template class BasicStream<UltraLogLogSketch>;
template class RowBatch<UltraLogLogSketch>;

namespace internal {
namespace {

// A register says nothing of the ranks more than two below its highest.
void add_registers(int value, std::uint32_t count, RankCensus& census) {
  census.add(UltraRule::ranks(value), std::max(value / 4 - 3, 0), count);
}

}  // namespace

// The constants here and in unbiased() are Ertl's.
Estimate UltraLogLogEstimator::of_row(
    std::span<const std::uint8_t> registers) const {
  const RegisterTally tally = tally_of(registers);
  if (tally[0] == size_) return exactly(0);
  RankCensus census(size_);
  for (std::size_t value = 0; value < tally.size(); ++value) {
    if (tally[value] != 0) add_registers(value, tally[value], census);
  }
  return count_within(unbiased(census.likeliest_count(), census),
                      0.761 / std::sqrt(static_cast<double>(size_)),
                      census.seen());
}

void UltraLogLogEstimator::of_lists(std::span<const RegisterList> lists,
                                    double* counts) const {
  Scratch<RankCensus, RankCensus::kTogether> scratch;
  const std::span censuses(scratch.values, lists.size());
  for (std::size_t i = 0; i < lists.size(); ++i) {
    RankCensus& census = *std::construct_at(&censuses[i], size_);
    std::size_t empty = size_;
    const RegisterList list = lists[i];
    for_each_where(
        list.size(), [&](std::size_t j) { return list[j] != 0; },
        [&](std::size_t j) {
          add_registers(list[j] & 0xFF, 1, census);
          --empty;
        });
    add_registers(0, empty, census);
  }
  RankCensus::likeliest_counts(censuses, counts);
  for (std::size_t i = 0; i < lists.size(); ++i) {
    counts[i] = unbiased(counts[i], censuses[i]);
  }
}

double UltraLogLogEstimator::unbiased(double likeliest,
                                      const RankCensus& census) const {
  return std::max(likeliest / (1 + 0.4815 / static_cast<double>(size_)),
                  static_cast<double>(census.seen()));
}

}  // namespace internal

Estimate distinct_count(const UltraLogLogSketch& sketch) {
  return internal::UltraLogLogEstimator(sketch.size()).of_row(sketch.entries());
}

UltraLogLogSketch merge(const UltraLogLogSketch& a,
                        const UltraLogLogSketch& b) {
  return internal::merge_counters(a, b);
}

void merge_into(UltraLogLogSketch& sketch, const UltraLogLogSketch& other) {
  internal::merge_counter_into(sketch, other);
}

HyperLogLogSketch hyperloglog(const UltraLogLogSketch& sketch) {
  std::vector registers(sketch.entries().begin(), sketch.entries().end());
  for (std::uint8_t& entry : registers) entry /= 4;
  const UltraLogLogParameters& p = sketch.parameters();
  return {{p.size, p.seed, p.hash, p.keys}, std::move(registers)};
}

}  // namespace tabsketch
