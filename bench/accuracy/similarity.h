// Jaccard estimates under fresh seeds, from the library and from weaker
// controls.

#ifndef TABSKETCH_BENCH_ACCURACY_SIMILARITY_H_
#define TABSKETCH_BENCH_ACCURACY_SIMILARITY_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "bench/accuracy/families.h"
#include "bench/accuracy/statistics.h"
#include "tabsketch/b_bit.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/minhash.h"
#include "tabsketch/oph.h"

namespace tabsketch::accuracy {

// The structured part is shared, and the rest is random: a hash that favours or
// shuns structured keys then moves the estimate.
inline SetPair interval_with_noise() {
  return {interval(0, 4096), random_keys(4096, 1, 32), 2048};
}
inline SetPair cube_with_noise() {
  return {cube(2, 4), random_keys(16, 1, 32), 8};
}
// {1, 2} and {2, 3}, from Figure 1 of the fast-sketching paper.
inline SetPair tiny_pair() { return {{2}, {1, 3}, 1}; }

// Of the fast sketch's estimate for that pair. Slots that are filled in one
// round come from different keys, and a slot shares its round with half of the
// other keys on average. That takes away half of MinHash's variance.
inline double tiny_pair_deviation(double size) {
  return binomial_deviation(1.0 / 3, 2 * size);
}

template <class Sketcher>
std::vector<double> estimates(const SetPair& sets, std::size_t size,
                              std::size_t trials) {
  return run_trials(trials, [&](std::uint64_t seed) {
    const Sketcher sketcher({.size = size, .seed = seed});
    return jaccard(sketcher.sketch(sets.a), sketcher.sketch(sets.b)).value;
  });
}

inline std::vector<double> dense_oph_estimates(const SetPair& sets,
                                               std::size_t size,
                                               Densification scheme,
                                               std::size_t trials) {
  return run_trials(trials, [&](std::uint64_t seed) {
    const OphSketcher sketcher({.size = size, .seed = seed});
    return jaccard(densify(sketcher.sketch(sets.a), scheme),
                   densify(sketcher.sketch(sets.b), scheme))
        .value;
  });
}

inline std::vector<double> b_bit_estimates(const SetPair& sets,
                                           std::size_t size, int bits,
                                           std::size_t trials) {
  return run_trials(trials, [&](std::uint64_t seed) {
    const FastSketcher sketcher({size, seed});
    return jaccard(BBitSignature(sketcher.sketch(sets.a), bits),
                   BBitSignature(sketcher.sketch(sets.b), bits))
        .value;
  });
}

// OPH of 128 bins on any family.
template <class Hash>
std::vector<double> oph_estimates_on(const SetPair& sets, std::size_t trials) {
  const OphSketcher sketcher({.size = 128, .hash = HashFamily::kReadyMade});
  return run_trials(trials, [&](std::uint64_t seed) {
    const Hash hash(seed);
    return jaccard(sketcher.sketch(ready_made(hash, sets.a)),
                   sketcher.sketch(ready_made(hash, sets.b)))
        .value;
  });
}

// MinHash of 128 slots on independent functions of any family.
template <class Hash>
std::vector<double> minhash_estimates_on(const SetPair& sets,
                                         std::size_t trials) {
  return run_trials(trials, [&](std::uint64_t seed) {
    double equal = 0;
    for (std::uint64_t slot = 0; slot < 128; ++slot) {
      const Hash hash(seed * 128 + slot);
      const auto least = [&](const Keys& keys) {
        const auto hashes = hashes_of(hash, keys);
        return *std::min_element(hashes.begin(), hashes.end());
      };
      equal += least(sets.a) == least(sets.b) ? 1 : 0;
    }
    return equal / 128;
  });
}

// The fast sketch on simple tabulation of the round and a 32-bit key: mixed
// tabulation without its derived characters.
inline std::vector<double> fast_estimates_without_derived_characters(
    const SetPair& sets, std::size_t size, std::size_t trials) {
  return run_trials(trials, [&](std::uint64_t seed) {
    const SimpleTabulation64 hash(seed);
    const auto sketch = [&](const Keys& keys) {
      Keys slots(size, std::numeric_limits<std::uint64_t>::max());
      for (std::uint64_t round = 0; round < 2 * size; ++round) {
        for (const std::uint64_t key : keys) {
          const std::uint64_t h = hash(round << 32 | key);
          auto& slot = slots[round < size ? (h & 0xFFFFFFFF) * size >> 32
                                          : round - size];
          slot = std::min(slot, round << 32 | h >> 32);
        }
      }
      return slots;
    };
    const Keys a = sketch(sets.a);
    const Keys b = sketch(sets.b);
    double equal = 0;
    for (std::size_t j = 0; j < size; ++j) equal += a[j] == b[j] ? 1 : 0;
    return equal / static_cast<double>(size);
  });
}

}  // namespace tabsketch::accuracy

#endif  // TABSKETCH_BENCH_ACCURACY_SIMILARITY_H_
