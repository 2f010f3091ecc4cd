// Whether an invertible Bloom filter gives back its keys.

#ifndef TABSKETCH_TESTS_ACCURACY_LISTING_H_
#define TABSKETCH_TESTS_ACCURACY_LISTING_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "bench/accuracy/key_sets.h"
#include "bench/accuracy/statistics.h"
#include "tabsketch/bloom_filter.h"

namespace tabsketch::accuracy {

// 1 for each trial that lists every key, and 0 for the others.
inline std::vector<double> bloom_listings(Keys keys, std::size_t cells,
                                          std::size_t trials) {
  std::sort(keys.begin(), keys.end());
  return run_trials(trials, [&](std::uint64_t seed) {
    InvertibleBloomFilter filter({cells, seed});
    filter.insert(keys);
    return filter.list().inserted == keys;
  });
}

}  // namespace tabsketch::accuracy

#endif  // TABSKETCH_TESTS_ACCURACY_LISTING_H_
