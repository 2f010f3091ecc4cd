// The maximum-likelihood count behind PCSA and UltraLogLog, from how many
// entries are known to have seen each rank, and how many not to have.

#ifndef TABSKETCH_SRC_SKETCH_RANK_CENSUS_H_
#define TABSKETCH_SRC_SKETCH_RANK_CENSUS_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "src/sketch/ranks.h"

namespace tabsketch::internal {

class RankCensus {
 public:
  // The most that likeliest_counts() takes.
  static constexpr std::size_t kTogether = 8;

  explicit RankCensus(std::size_t size) : size_(size) {}

  // So many entries have seen `ranks`, a bit for each, and no other rank from
  // `first_known` up. Each entry of the sketch must be added once.
  void add(std::uint64_t ranks, int first_known, std::uint32_t entries) {
    known_from_[first_known] += entries;
    ranks_seen_ |= ranks;
    for (; ranks != 0; ranks &= ranks - 1) {
      seen_[std::countr_zero(ranks)] += entries;
      all_seen_ += entries;
    }
  }

  // Each took a key of its own.
  std::size_t seen() const { return all_seen_; }

  // The count under which this census is likeliest.
  double likeliest_count() const {
    double count = 0;
    likeliest_counts({this, 1}, &count);
    return count;
  }

  // The same for each of several, faster.
  static void likeliest_counts(std::span<const RankCensus> censuses,
                               double* counts);

 private:
  double chance_of(int rank) const;
  // Of the log-likelihood, at n keys.
  double slope(double n) const;
  // Where that is 0, to a relative error of about 1e-14; or NaN.
  double peak() const;

  std::size_t size_;
  std::size_t all_seen_ = 0;
  std::uint64_t ranks_seen_ = 0;
  std::array<std::uint32_t, 64> seen_{};
  std::array<std::uint32_t, 64> known_from_{};
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_RANK_CENSUS_H_
