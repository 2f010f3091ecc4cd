// A program that uses one hash of the library, and nothing else.

#include <cstdint>
#include <vector>

#include "tabsketch/tabulation.h"

int main() {
  const tabsketch::MixedTabulation64 hash(1);
  const std::vector<std::uint64_t> keys(1000, 3);
  std::vector<std::uint64_t> hashes(keys.size());
  hash(keys, hashes);
  return hashes.back() == hash(keys.back()) ? 0 : 1;
}
