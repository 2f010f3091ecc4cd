// The inputs that our sketches and their baselines are both timed on.

#ifndef TABSKETCH_BENCH_SKETCH_SHAPES_H_
#define TABSKETCH_BENCH_SKETCH_SHAPES_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "bench/harness/cases.h"

namespace tabsketch::bench {

inline constexpr std::size_t kSlots = 128;

// Keys per set, for the aligned sketches and for the others.
inline constexpr std::array<std::size_t, 11> kAlignedSetSizes = {
    2, 6, 20, 60, 200, 600, 2000, 6000, 20000, 100000, 1000000};
inline constexpr std::array<std::size_t, 3> kCountedSetSizes = {2000, 200000,
                                                                4000000};

inline constexpr std::size_t kBloomKeys = 2000;
inline constexpr std::size_t kStreamKeys = 300000;
inline constexpr std::size_t kWindow = 100000;

// kStreamKeys steps among 16,384 vertices.
inline std::vector<std::uint64_t> random_walk() {
  std::vector<std::uint64_t> walk(kStreamKeys);
  for (std::size_t i = 0; i < walk.size(); ++i) {
    walk[i] = random_keys<std::uint64_t>()[i] % 16384;
  }
  return walk;
}

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_SKETCH_SHAPES_H_
