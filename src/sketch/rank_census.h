// The maximum-likelihood count behind PCSA and UltraLogLog, from how many
// entries are known to have seen each rank, and how many not to have.

#ifndef TABSKETCH_SRC_SKETCH_RANK_CENSUS_H_
#define TABSKETCH_SRC_SKETCH_RANK_CENSUS_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>

#include "src/sketch/ranks.h"

namespace tabsketch::internal {

class RankCensus {
 public:
  explicit RankCensus(std::size_t size) : size_(size) {}

  // So many entries have seen `ranks`, a bit for each, and no other rank from
  // `first_known` up.
  void add(std::uint64_t ranks, int first_known, std::uint32_t entries) {
    known_from_[first_known] += entries;
    for (; ranks != 0; ranks &= ranks - 1)
      seen_[std::countr_zero(ranks)] += entries;
  }

  // Each took a key of its own.
  std::size_t seen() const {
    return std::accumulate(seen_.begin(), seen_.end(), std::size_t{0});
  }

  // With n keys, a rank that one key shows with chance p is unseen with chance
  // exp(-n p). The log-likelihood is concave in n, so bisection on its slope
  // finds the maximum. Needs seen() > 0.
  double likeliest_count() const {
    const int q = max_rank(size_);
    std::array<double, 64> chance{};
    double known = 0;
    double unseen_share = 0;
    for (int rank = 0; rank <= q; ++rank) {
      chance[rank] =
          std::ldexp(1 / static_cast<double>(size_), -std::min(rank + 1, q));
      known += known_from_[rank];
      unseen_share += (known - seen_[rank]) * chance[rank];
    }
    const auto slope = [&](double n) {
      double sum = -unseen_share;
      for (int rank = 0; rank <= q; ++rank) {
        if (seen_[rank] != 0)
          sum += seen_[rank] * chance[rank] / std::expm1(n * chance[rank]);
      }
      return sum;
    };
    auto low = static_cast<double>(seen());
    double high = kMaxCount;
    while (high > low * (1 + 1e-9)) {
      const double middle = std::sqrt(low * high);
      (slope(middle) >= 0 ? low : high) = middle;
    }
    return low;
  }

 private:
  std::size_t size_;
  std::array<std::uint32_t, 64> seen_{};
  std::array<std::uint32_t, 64> known_from_{};
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_RANK_CENSUS_H_
