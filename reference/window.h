// The arrivals that a window keeps, from the hashes of the stream's keys.

#ifndef TABSKETCH_REFERENCE_WINDOW_H_
#define TABSKETCH_REFERENCE_WINDOW_H_

#include <cstddef>
#include <cstdint>
#include <set>
#include <vector>

namespace tabsketch::reference {

// Hash, age, hash, age and so on, oldest first.
inline std::vector<std::uint64_t> window_arrivals(
    const std::vector<std::uint64_t>& hashes, std::size_t k,
    std::uint64_t window, std::uint64_t max_alpha) {
  std::vector<std::uint64_t> words;
  for (std::size_t i = 0; i < hashes.size(); ++i) {
    const std::uint64_t age = hashes.size() - 1 - i;
    if (age >= window) continue;
    std::set<std::uint64_t> smaller;
    std::uint64_t repeats = 0;
    for (std::size_t j = i + 1; j < hashes.size() && smaller.size() < k; ++j) {
      if (hashes[j] < hashes[i]) smaller.insert(hashes[j]);
      if (hashes[j] == hashes[i]) ++repeats;
    }
    if (smaller.size() < k && repeats <= max_alpha) {
      words.push_back(hashes[i]);
      words.push_back(age);
    }
  }
  return words;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_WINDOW_H_
