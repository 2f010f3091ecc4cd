#ifndef TABSKETCH_SRC_SKETCH_HYPERLOGLOG_H_
#define TABSKETCH_SRC_SKETCH_HYPERLOGLOG_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "src/sketch/ranks.h"
#include "tabsketch/hyperloglog.h"

namespace tabsketch::internal {

// Ertl's estimator, for any number of sketches of one size.
class HyperLogLogEstimator {
 public:
  explicit HyperLogLogEstimator(std::size_t size);

  Estimate of_row(std::span<const std::uint8_t> registers);

  // of_row().value for each list, in the time that it takes to read it.
  void of_lists(std::span<const RegisterList> lists, double* counts) {
    for (const RegisterList list : lists) *counts++ = of_list(list);
  }

 private:
  double of_list(RegisterList list);
  double of_tally(const RegisterTally& tally);
  // `sum` is that of 2^-value over the `seen` registers that are not 0.
  double of_sum(double sum, std::size_t seen);

  std::size_t size_;
  double variance_;  // Relative; also the relative bias of a reciprocal.
  double scale_;
  // What the empty registers add to the sum, by `seen`; 0 until it is needed.
  std::array<double, 256> of_empty_{};
};

template <>
struct Rules<HyperLogLogSketch>
    : PartitionRules<HyperLogLogSketch, RegisterRule, 0> {
  using Estimator = HyperLogLogEstimator;

  static constexpr int kRankShift = 0;

  static Entry join(Entry a, Entry b) { return std::max(a, b); }

  static void check_values(std::span<const Entry> row) {
    check_registers(row, row.size());
  }

  // Some of the registers of a sketch of that size.
  static void check_registers(std::span<const Entry> registers,
                              std::size_t size) {
    Entry largest = 0;
    for (const Entry entry : registers) largest = join(largest, entry);
    check_range("a register", largest, 0, max_rank(size) + 1);
  }

  template <class Visit>
  static void for_each_rank(Entry entry, const Visit& visit) {
    if (entry != 0) visit(entry - 1);
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_HYPERLOGLOG_H_
