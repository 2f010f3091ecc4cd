// Distinct counts under fresh seeds, as multiples of the true count.

#ifndef TABSKETCH_BENCH_ACCURACY_COUNTING_H_
#define TABSKETCH_BENCH_ACCURACY_COUNTING_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "bench/accuracy/families.h"
#include "bench/accuracy/statistics.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/hyperloglog.h"
#include "tabsketch/pcsa.h"

namespace tabsketch::accuracy {

// The 64-bit cube of width 4, and the same with bit 2 set: 131,072 keys.
inline Keys doubled_cube() {
  Keys shifted = cube(4, 8);
  for (std::uint64_t& key : shifted) key |= 4;
  return joined(cube(4, 8), shifted);
}

template <class Sketcher>
std::vector<double> count_ratios(const Keys& keys, std::size_t size,
                                 std::size_t trials) {
  return run_trials(trials, [&](std::uint64_t seed) {
    const Sketcher sketcher({.size = size, .seed = seed});
    return distinct_count(sketcher.sketch(keys)).value / keys.size();
  });
}

// HyperLogLog of 4,096 registers on any family.
template <class Hash>
std::vector<double> hyperloglog_ratios_on(const Keys& keys,
                                          std::size_t trials) {
  const HyperLogLogSketcher sketcher({.hash = HashFamily::kReadyMade});
  return run_trials(trials, [&](std::uint64_t seed) {
    const Keys hashes = ready_made(Hash(seed), keys);
    return distinct_count(sketcher.sketch(hashes)).value / keys.size();
  });
}

// The estimator of the original paper, which changes method at 2.5 m and has a
// bump of bias there.
inline double original_estimate(const HyperLogLogSketch& sketch) {
  const auto m = static_cast<double>(sketch.size());
  double sum = 0;
  double zeros = 0;
  for (const int entry : sketch.entries()) {
    sum += 1 / static_cast<double>(std::uint64_t{1} << entry);
    zeros += entry == 0 ? 1 : 0;
  }
  const double raw = 0.7213 / (1 + 1.079 / m) * m * m / sum;
  return raw <= 2.5 * m && zeros > 0 ? m * std::log(m / zeros) : raw;
}

// From 1 to `most`, evenly spread on a logarithmic axis.
inline Keys checkpoints(double most, int per_decade) {
  Keys counts;
  for (int step = 0; step <= std::log10(most) * per_decade + 1e-9; ++step) {
    const double exponent = static_cast<double>(step) / per_decade;
    counts.push_back(std::llround(std::pow(10, exponent)));
  }
  counts.erase(std::unique(counts.begin(), counts.end()), counts.end());
  return counts;
}

// Streams the keys 0, 1, 2 and so on, and calls look(i, sketch) when there have
// been counts[i] of them.
template <class Sketcher, class Look>
void count_upwards(const Sketcher& sketcher, const Keys& counts,
                   const Look& look) {
  auto stream = sketcher.stream();
  std::vector<std::uint32_t> block;
  std::uint64_t done = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    for (; done < counts[i]; done += block.size()) {
      block.resize(std::min<std::uint64_t>(4096, counts[i] - done));
      std::iota(block.begin(), block.end(), static_cast<std::uint32_t>(done));
      stream.add(block);
    }
    look(i, stream.sketch());
  }
}

}  // namespace tabsketch::accuracy

#endif  // TABSKETCH_BENCH_ACCURACY_COUNTING_H_
