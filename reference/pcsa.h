// PCSA's bitmaps, from the keys' hashes.

#ifndef TABSKETCH_REFERENCE_PCSA_H_
#define TABSKETCH_REFERENCE_PCSA_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "reference/hyperloglog.h"

namespace tabsketch::reference {

inline std::vector<std::uint64_t> pcsa(const std::vector<std::uint64_t>& hashes,
                                       std::size_t m) {
  std::vector<std::uint64_t> bitmaps(m);
  for (const std::uint64_t hash : hashes) {
    bitmaps[hash % m] |= std::uint64_t{1} << leading_zeros(hash, m);
  }
  return bitmaps;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_PCSA_H_
