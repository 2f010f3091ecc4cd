// Bottom-k, from the keys' hashes.

#ifndef TABSKETCH_REFERENCE_BOTTOM_K_H_
#define TABSKETCH_REFERENCE_BOTTOM_K_H_

#include <cstddef>
#include <cstdint>
#include <set>
#include <vector>

namespace tabsketch::reference {

inline std::vector<std::uint64_t> bottom_k(
    const std::vector<std::uint64_t>& hashes, std::size_t k) {
  const std::set<std::uint64_t> distinct(hashes.begin(), hashes.end());
  std::vector<std::uint64_t> smallest(distinct.begin(), distinct.end());
  if (smallest.size() > k) smallest.resize(k);
  return smallest;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_BOTTOM_K_H_
