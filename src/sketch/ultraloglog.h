#ifndef TABSKETCH_SRC_SKETCH_ULTRALOGLOG_H_
#define TABSKETCH_SRC_SKETCH_ULTRALOGLOG_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "src/sketch/rank_census.h"
#include "tabsketch/ultraloglog.h"

namespace tabsketch::internal {

// Has the calls of HyperLogLogEstimator.
class UltraLogLogEstimator {
 public:
  explicit UltraLogLogEstimator(std::size_t size) : size_(size) {}

  Estimate of_row(std::span<const std::uint8_t> registers) const;
  // Takes at most RankCensus::kTogether.
  void of_lists(std::span<const RegisterList> lists, double* counts) const;

 private:
  double unbiased(double likeliest, const RankCensus& census) const;

  std::size_t size_;
};

template <>
struct Rules<UltraLogLogSketch>
    : PartitionRules<UltraLogLogSketch, UltraRule, 0> {
  using Estimator = UltraLogLogEstimator;

  static constexpr int kRankShift = 2;

  static Entry join(Entry a, Entry b) { return UltraJoinKernel::join(a, b); }

  static void join_rows(std::span<Entry> row, const Entry* other) {
    dispatch<UltraJoinKernel>(other, row.data(), row.size(), row.data());
  }

  static void check_values(std::span<const Entry> row) {
    check_registers(row, row.size());
  }

  static void check_registers(std::span<const Entry> registers,
                              std::size_t size) {
    Entry largest = 0;
    Entry below_zero = 0;
    for (const Entry entry : registers) {
      largest = std::max(largest, entry);
      const Entry lowest_only = entry < 8 ? 3 : 0;
      const Entry lowest_two = entry < 12 ? 1 : 0;
      below_zero |= entry & (lowest_only | lowest_two);
    }
    check_range("a register", largest, 0, 4 * max_rank(size) + 7);
    if (below_zero != 0) throw InvalidArgument("a register has a rank below 0");
  }

  template <class Visit>
  static void for_each_rank(Entry entry, const Visit& visit) {
    for (auto ranks = Rule::ranks(entry); ranks != 0; ranks &= ranks - 1) {
      visit(std::countr_zero(ranks));
    }
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_ULTRALOGLOG_H_
