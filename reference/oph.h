// One-permutation hashing and its densifications, from the keys' hashes.

#ifndef TABSKETCH_REFERENCE_OPH_H_
#define TABSKETCH_REFERENCE_OPH_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "reference/random_stream.h"

namespace tabsketch::reference {

inline constexpr std::uint32_t kEmptyBin = 0xFFFFFFFF;

inline std::vector<std::uint32_t> oph(const std::vector<std::uint64_t>& hashes,
                                      std::size_t k) {
  constexpr std::uint64_t kHalf = std::uint64_t{1} << 32;
  std::vector<std::uint32_t> bins(k, kEmptyBin);
  for (const std::uint64_t hash : hashes) {
    const std::size_t bin = hash % kHalf * k / kHalf;
    const std::uint64_t value = std::min(hash / kHalf, kHalf - 2);
    if (value < bins[bin]) bins[bin] = static_cast<std::uint32_t>(value);
  }
  return bins;
}

// Empty bin j tries probe(j, 1), probe(j, 2) and so on.
template <class Probe>
std::vector<std::uint32_t> densify(const std::vector<std::uint32_t>& bins,
                                   const Probe& probe) {
  std::vector<std::uint32_t> slots = bins;
  if (*std::min_element(bins.begin(), bins.end()) == kEmptyBin) return slots;
  for (std::size_t j = 0; j < bins.size(); ++j) {
    if (bins[j] != kEmptyBin) continue;
    std::uint64_t attempt = 1;
    while (bins[probe(j, attempt)] == kEmptyBin) ++attempt;
    slots[j] = static_cast<std::uint32_t>(bins[probe(j, attempt)] +
                                          attempt * 0x9E3779B9);
  }
  return slots;
}

inline std::vector<std::uint32_t> densify_optimally(
    const std::vector<std::uint32_t>& bins, std::uint64_t seed) {
  return densify(bins, [&](std::size_t j, std::uint64_t attempt) {
    return (Stream{seed, 11, j, 0}.word(attempt - 1) >> 32) * bins.size() >> 32;
  });
}

inline std::vector<std::uint32_t> densify_by_rotation(
    const std::vector<std::uint32_t>& bins, std::uint64_t seed) {
  const std::size_t k = bins.size();
  const auto coins = Stream{seed, 11, 0, 1}.words(k);
  return densify(bins, [&](std::size_t j, std::uint64_t distance) {
    const bool right = (coins[j / 64] >> (j % 64)) % 2 == 1;
    return (right ? j + distance : j + k - distance) % k;
  });
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_OPH_H_
