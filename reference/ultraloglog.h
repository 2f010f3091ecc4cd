// UltraLogLog (Ertl, 2024): of the ranks that each PCSA bitmap has seen, the
// highest and the two below it.

#ifndef TABSKETCH_REFERENCE_ULTRALOGLOG_H_
#define TABSKETCH_REFERENCE_ULTRALOGLOG_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "reference/pcsa.h"

namespace tabsketch::reference {

inline std::uint8_t ultra_register(std::uint64_t bitmap) {
  const auto seen = [bitmap](int rank) {
    return rank >= 0 && (bitmap >> rank) % 2 == 1 ? 1 : 0;
  };
  int highest = 63;
  while (highest >= 0 && seen(highest) == 0) --highest;
  return 4 * (highest + 1) + 2 * seen(highest - 1) + seen(highest - 2);
}

// The bitmap of the ranks that a register remembers.
inline std::uint64_t ultra_ranks(int entry) {
  if (entry == 0) return 0;
  const std::uint64_t highest = std::uint64_t{1} << (entry / 4 - 1);
  return highest + highest / 2 * (entry / 2 % 2) + highest / 4 * (entry % 2);
}

inline std::vector<std::uint8_t> ultraloglog(
    const std::vector<std::uint64_t>& hashes, std::size_t m) {
  std::vector<std::uint8_t> registers;
  for (const std::uint64_t bitmap : pcsa(hashes, m)) {
    registers.push_back(ultra_register(bitmap));
  }
  return registers;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_ULTRALOGLOG_H_
