#include "src/dedup/rare_keys.h"

#include <algorithm>

#include "src/dedup/linker.h"

namespace tabsketch::internal {

std::size_t fewest_keys(std::size_t size, double share) {
  const auto whole = static_cast<double>(size);
  auto fewest = static_cast<std::size_t>(share * whole);
  while (fewest < size && static_cast<double>(fewest) / whole < share) ++fewest;
  return fewest;
}

void keep_rarest(RareKeys& keys, double share) {
  if (keys.empty()) return;
  const std::size_t count = keys.size() - fewest_keys(keys.size(), share) + 1;
  const auto last = keys.begin() + static_cast<std::ptrdiff_t>(count - 1);
  std::nth_element(keys.begin(), last, keys.end());
  std::sort(keys.begin(), last);
  keys.resize(count);
}

void append_crowd_entries(std::uint64_t id, std::span<const std::uint64_t> set,
                          std::span<const std::uint32_t> counters,
                          double threshold, std::vector<DedupEntry>& out) {
  if (set.empty()) return;
  const auto size = static_cast<std::uint32_t>(set.size());
  // The whole set is a key too, so that a copy is found in any crowd.
  const std::uint64_t whole = fingerprint_of(set);
  out.push_back({whole, id, whole >> 32, entry_sizes(size, size)});
  std::uint64_t left = size;
  RareKeys rarest(size);
  for (std::size_t i = 0; i < size; ++i) {
    rarest[i] = {counters[counter_of(set[i])], set[i]};
  }
  keep_rarest(rarest, threshold);
  for (const auto& [count, key] : rarest) {
    // With `left` keys in common the union may have left / threshold keys. The
    // factor keeps a rounding error from losing a pair right at the threshold.
    const auto widest = static_cast<std::uint64_t>(
        std::min(static_cast<double>(left) / threshold * (1 + 1e-12), 0x1p40));
    const auto reach = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(widest + left - size, UINT32_MAX));
    // A key that is counted once is in no other document.
    if (count != 1) {
      out.push_back({key, id, whole >> 32, entry_sizes(size, reach)});
    }
    --left;
  }
}

}  // namespace tabsketch::internal
