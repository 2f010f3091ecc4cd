// The same experiments on each HashFamily that the sketches take.

#ifndef TABSKETCH_BENCH_ACCURACY_SKETCH_FAMILIES_H_
#define TABSKETCH_BENCH_ACCURACY_SKETCH_FAMILIES_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "bench/accuracy/key_sets.h"
#include "bench/accuracy/statistics.h"
#include "tabsketch/b_bit.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/hyperloglog.h"
#include "tabsketch/string_key.h"

namespace tabsketch::accuracy {

struct SketchFamily {
  std::string_view name;
  HashFamily hash;

  // Ready-made hashes are XXH3 of the keys' decimal digits, as for strings.
  Keys input(Keys keys, std::uint64_t seed) const {
    if (hash != HashFamily::kReadyMade) return keys;
    for (std::uint64_t& key : keys) key = string_key(std::to_string(key), seed);
    return keys;
  }

  template <class Sketcher>
  auto sketch(const Sketcher& sketcher, const Keys& keys) const {
    return sketcher.sketch(input(keys, sketcher.seed()));
  }
};

inline constexpr std::array<SketchFamily, 4> kSketchFamilies = {{
    {"mixed", HashFamily::kMixedTabulation},
    {"mixed16", HashFamily::kMixedTabulation16},
    {"aes", HashFamily::kAes},
    {"ready-made", HashFamily::kReadyMade},
}};

// The 256 keys of the 64-bit cube 2, dealt out so that J is 1/4. A bit of their
// simple tabulation is the same for all of them under one seed in 256.
inline SetPair dealt_cube() {
  Keys common;
  Keys others;
  const Keys keys = cube(2, 8);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const std::uint64_t key = keys[i * 167 % keys.size()];
    (i < 64 ? common : others).push_back(key);
  }
  return {common, others, 96};
}

// The fast sketch's estimates for each pair, from 1 to 16 low bits of each slot
// or from all 32. The pairs share a trial's sketcher, which is slow to build.
inline std::vector<std::vector<double>> fast_estimates_on(
    const SketchFamily& family, const std::vector<SetPair>& pairs,
    std::size_t size, int bits, std::size_t trials) {
  std::vector<std::vector<double>> all(pairs.size());
  for (std::uint64_t seed = 0; seed < trials; ++seed) {
    const FastSketcher sketcher({size, seed, family.hash});
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const AlignedSketch a = family.sketch(sketcher, pairs[i].a);
      const AlignedSketch b = family.sketch(sketcher, pairs[i].b);
      all[i].push_back(
          bits == 32
              ? jaccard(a, b).value
              : jaccard(BBitSignature(a, bits), BBitSignature(b, bits)).value);
    }
  }
  return all;
}

// HyperLogLog of 4,096 registers, as a multiple of the true count.
inline std::vector<double> count_ratios_on(const SketchFamily& family,
                                           const Keys& keys,
                                           std::size_t trials) {
  return run_trials(trials, [&](std::uint64_t seed) {
    const HyperLogLogSketcher sketcher({.seed = seed, .hash = family.hash});
    return distinct_count(family.sketch(sketcher, keys)).value / keys.size();
  });
}

}  // namespace tabsketch::accuracy

#endif  // TABSKETCH_BENCH_ACCURACY_SKETCH_FAMILIES_H_
