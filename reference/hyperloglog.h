// HyperLogLog's registers, from the keys' hashes.

#ifndef TABSKETCH_REFERENCE_HYPERLOGLOG_H_
#define TABSKETCH_REFERENCE_HYPERLOGLOG_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace tabsketch::reference {

// The zeros that lead the hash, not counting the bits that choose among m.
inline int leading_zeros(std::uint64_t hash, std::size_t m) {
  int zeros = 0;
  for (std::uint64_t bit = std::uint64_t{1} << 63; bit >= m && hash < bit;
       bit /= 2) {
    ++zeros;
  }
  return zeros;
}

inline std::vector<std::uint8_t> hyperloglog(
    const std::vector<std::uint64_t>& hashes, std::size_t m) {
  std::vector<std::uint8_t> registers(m);
  for (const std::uint64_t hash : hashes) {
    const int value = leading_zeros(hash, m) + 1;
    if (value > registers[hash % m]) registers[hash % m] = value;
  }
  return registers;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_HYPERLOGLOG_H_
