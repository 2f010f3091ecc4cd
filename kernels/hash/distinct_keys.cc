#include "kernels/hash/distinct_keys.h"

#include <algorithm>
#include <bit>
#include <cstddef>

#include "kernels/hash/splitmix.h"

namespace tabsketch::internal {

// Linear probing in a table that is at most a quarter full, so that most keys
// are found at the first probe. The first key marks the empty cells.
template <class Key>
std::vector<Key> distinct_keys(std::span<const Key> keys, std::uint64_t salt) {
  const Key empty = keys[0];
  std::vector<Key> found = {empty};
  std::vector<Key> table;
  std::size_t next = 1;
  for (std::size_t room =
           std::bit_ceil(std::min<std::size_t>(keys.size(), 128));
       next < keys.size(); room *= 4) {
    found.reserve(room);
    table.assign(4 * room, empty);
    const auto cell_of = [cells = table.data(), mask = table.size() - 1, salt,
                          empty](Key key) -> Key& {
      std::size_t at = SplitMix::mix(key ^ salt) & mask;
      while (cells[at] != key && cells[at] != empty) at = (at + 1) & mask;
      return cells[at];
    };
    for (const Key key : found) cell_of(key) = key;
    while (next < keys.size()) {
      const Key key = keys[next++];
      Key& cell = cell_of(key);
      if (cell == key) continue;
      found.push_back(cell = key);
      if (found.size() == room) break;
    }
  }
  return found;
}

template std::vector<std::uint32_t> distinct_keys(
    std::span<const std::uint32_t>, std::uint64_t);
template std::vector<std::uint64_t> distinct_keys(
    std::span<const std::uint64_t>, std::uint64_t);

}  // namespace tabsketch::internal
