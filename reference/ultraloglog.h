// UltraLogLog (Ertl, 2024): of the ranks that each PCSA bitmap has seen, the
// highest and the two below it.

#ifndef TABSKETCH_REFERENCE_ULTRALOGLOG_H_
#define TABSKETCH_REFERENCE_ULTRALOGLOG_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "reference/pcsa.h"

namespace tabsketch::reference {

inline std::vector<std::uint8_t> ultraloglog(
    const std::vector<std::uint64_t>& hashes, std::size_t m) {
  std::vector<std::uint8_t> registers;
  for (const std::uint64_t bitmap : pcsa(hashes, m)) {
    const auto seen = [bitmap](int rank) {
      return rank >= 0 && (bitmap >> rank) % 2 == 1 ? 1 : 0;
    };
    int highest = 63;
    while (highest >= 0 && seen(highest) == 0) --highest;
    registers.push_back(4 * (highest + 1) + 2 * seen(highest - 1) +
                        seen(highest - 2));
  }
  return registers;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_ULTRALOGLOG_H_
