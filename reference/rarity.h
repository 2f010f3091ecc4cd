// The sample behind α-rarity, from the hashes of the stream's keys.

#ifndef TABSKETCH_REFERENCE_RARITY_H_
#define TABSKETCH_REFERENCE_RARITY_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "reference/bottom_k.h"

namespace tabsketch::reference {

// Hash, count, hash, count and so on.
inline std::vector<std::uint64_t> counted_sample(
    const std::vector<std::uint64_t>& hashes, std::size_t k) {
  std::vector<std::uint64_t> words;
  for (const std::uint64_t hash : bottom_k(hashes, k)) {
    words.push_back(hash);
    words.push_back(std::count(hashes.begin(), hashes.end(), hash));
  }
  return words;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_RARITY_H_
