// With n keys, a rank that one key shows with chance p is unseen with chance
// exp(-n p). The log-likelihood of a census is concave in n, and the count is
// defined, to the bit, as the result of bisection on its slope.

#include "src/sketch/rank_census.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace tabsketch::internal {

double RankCensus::chance_of(int rank) const {
  const std::uint64_t exponent =
      1023 - std::countr_zero(size_) - std::min(rank + 1, max_rank(size_));
  return std::bit_cast<double>(exponent << 52);
}

double RankCensus::slope(double n) const {
  const int q = max_rank(size_);
  double known = 0;
  double sum = 0;
  for (int rank = 0; rank <= q; ++rank) {
    known += known_from_[rank];
    sum -= (known - seen_[rank]) * chance_of(rank);
  }
  for (int rank = 0; rank <= q; ++rank) {
    const double chance = chance_of(rank);
    if (seen_[rank] != 0) sum += seen_[rank] * chance / std::expm1(n * chance);
  }
  return sum;
}

// n × slope(n) is convex and falls, so Newton's method climbs to its root from
// below. Its terms are x / (e^x - 1), at least 1 - x / 2, which gives the
// start. x doubles from one rank to the next lower, so one expm1() serves them
// all.
double RankCensus::peak() const {
  const int highest = 63 - std::countl_zero(ranks_seen_);
  const int q = max_rank(size_);
  // The ranks above the highest are together as likely as it is.
  double unseen_share =
      highest < q ? static_cast<double>(size_) * chance_of(highest) : 0;
  double seen_share = 0;
  std::uint32_t known = 0;
  for (int rank = 0; rank <= highest; ++rank) {
    known += known_from_[rank];
    unseen_share += (known - seen_[rank]) * chance_of(rank);
    seen_share += seen_[rank] * chance_of(rank);
  }
  double n = static_cast<double>(seen()) / (unseen_share + seen_share / 2);
  for (int round = 0; round < 40; ++round) {
    double value = -unseen_share * n;
    double fall = unseen_share * n;  // The derivative, times -n.
    double x = n * chance_of(highest);
    double grown = std::expm1(x);
    for (int rank = highest; rank >= 0; --rank) {
      const double term = x / grown;
      value += seen_[rank] * term;
      fall += seen_[rank] * term * (x + term - 1);
      if (rank == q) continue;  // The last two ranks are equally likely.
      x *= 2;
      grown *= grown + 2;
    }
    const double step = value / fall;
    n += n * step;
    if (std::abs(step) < 3e-8) return n;  // The error is about its square.
  }
  return std::numeric_limits<double>::quiet_NaN();
}

// Knowing the peak answers each question of a bisection, but for one so close
// that rounding decides. What remains is a chain of square roots, which several
// bisections can wait for together.
void RankCensus::likeliest_counts(std::span<const RankCensus> censuses,
                                  double* counts) {
  std::array<double, kTogether> peaks;
  std::array<double, kTogether> highs;
  for (std::size_t i = 0; i < censuses.size(); ++i) {
    counts[i] = static_cast<double>(censuses[i].seen());
    peaks[i] = counts[i] == 0 ? 0 : censuses[i].peak();
    highs[i] = counts[i] == 0 ? 0 : kMaxCount;
  }
  for (bool moved = true; std::exchange(moved, false);) {
    for (std::size_t i = 0; i < censuses.size(); ++i) {
      const double low = counts[i];
      const double high = highs[i];
      if (high <= low * (1 + 1e-9)) continue;
      const double middle = std::sqrt(low * high);
      double rise = peaks[i] - middle;
      if (!(std::abs(rise) > peaks[i] * 1e-12)) [[unlikely]] {
        rise = censuses[i].slope(middle) >= 0 ? 1 : -1;
      }
      // A branch here would be mispredicted half of the time.
      const double side = std::copysign(middle, rise);
      counts[i] = std::max(low, side);
      highs[i] = std::min(high, middle + (side + middle) * kMaxCount);
      moved = true;
    }
  }
}

}  // namespace tabsketch::internal
