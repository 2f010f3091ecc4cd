// The counts that HyperLogLog, UltraLogLog and PCSA estimate, with the
// arithmetic in the order that fixes their last bits.

#ifndef TABSKETCH_REFERENCE_COUNTER_ESTIMATES_H_
#define TABSKETCH_REFERENCE_COUNTER_ESTIMATES_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

#include "reference/hyperloglog.h"
#include "reference/ultraloglog.h"

namespace tabsketch::reference {

// Ertl (2017), algorithm 6, divided by one plus its relative variance.
inline double hyperloglog_count(const std::vector<std::uint8_t>& registers) {
  const auto m = static_cast<double>(registers.size());
  const int q = leading_zeros(0, registers.size());
  const auto with_value = [&](int value) {
    return static_cast<double>(std::ranges::count(registers, value));
  };
  if (with_value(0) == m) return 0;

  double x = 1 - with_value(q + 1) / m;
  double tau = 0;
  if (x != 0 && x != 1) {
    tau = 1 - x;
    for (double weight = 0.5, before = -1; tau != before; weight /= 2) {
      x = std::sqrt(x);
      before = tau;
      tau -= (1 - x) * (1 - x) * weight;
    }
  }
  x = with_value(0) / m;
  double sigma = x;
  for (double weight = 1, before = -1; sigma != before; weight *= 2) {
    x *= x;
    before = sigma;
    sigma += x * weight;
  }

  double sum = m * (tau / 3);
  for (int value = q; value >= 1; --value) sum = (sum + with_value(value)) / 2;
  sum += m * sigma;
  const double variance = (3 * std::numbers::ln2 - 1) / (m - 1);
  const double scale = m * m / (2 * std::numbers::ln2 * (1 + variance));
  return std::max(scale / std::max(sum, scale / 0x1p64), m - with_value(0));
}

// The likeliest count over `bias`, by bisection on the likelihood's slope.
// bitmaps[j] tells which ranks entry j has seen, from first_known[j] up.
inline double likeliest_count(const std::vector<std::uint64_t>& bitmaps,
                              const std::vector<int>& first_known,
                              double bias) {
  const int q = leading_zeros(0, bitmaps.size());
  std::vector<double> chance(q + 1);
  std::vector<double> seen(q + 1);
  double all_seen = 0;
  double unseen_share = 0;
  for (int rank = 0; rank <= q; ++rank) {
    chance[rank] = std::ldexp(1 / static_cast<double>(bitmaps.size()),
                              -std::min(rank + 1, q));
    double known = 0;
    for (std::size_t j = 0; j < bitmaps.size(); ++j) {
      known += first_known[j] <= rank ? 1 : 0;
      seen[rank] += static_cast<double>(bitmaps[j] >> rank & 1);
    }
    all_seen += seen[rank];
    unseen_share += (known - seen[rank]) * chance[rank];
  }
  if (all_seen == 0) return 0;

  double low = all_seen;
  double high = 0x1p64;
  while (high > low * (1 + 1e-9)) {
    const double n = std::sqrt(low * high);
    double slope = -unseen_share;
    for (int rank = 0; rank <= q; ++rank) {
      slope += seen[rank] * chance[rank] / std::expm1(n * chance[rank]);
    }
    (slope >= 0 ? low : high) = n;
  }
  return std::max(low / bias, all_seen);
}

inline double pcsa_count(const std::vector<std::uint64_t>& bitmaps) {
  return likeliest_count(bitmaps, std::vector<int>(bitmaps.size(), 0), 1);
}

inline double ultraloglog_count(const std::vector<std::uint8_t>& registers) {
  std::vector<std::uint64_t> bitmaps;
  std::vector<int> first_known;
  for (const int entry : registers) {
    bitmaps.push_back(ultra_ranks(entry));
    first_known.push_back(entry / 4 - 3);
  }
  return likeliest_count(bitmaps, first_known,
                         1 + 0.4815 / static_cast<double>(registers.size()));
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_COUNTER_ESTIMATES_H_
