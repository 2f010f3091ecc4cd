// Prefix filtering. Put all keys in one order. If two sets share at least r
// keys, the first key that they share is followed by at least r - 1 more in
// each. So only a set's first keys need to be looked up. Any order is correct,
// and with the rarest keys first, few sets share them.

#ifndef TABSKETCH_SRC_DEDUP_RARE_KEYS_H_
#define TABSKETCH_SRC_DEDUP_RARE_KEYS_H_

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "src/lsh/key_set.h"
#include "tabsketch/dedup_rule.h"

namespace tabsketch::internal {

// Keys that collide share a counter, and so only seem more common.
inline std::size_t counter_of(std::uint64_t key) {
  return spread_key(key) >> (64 - std::countr_zero(DedupRule::kCounters));
}

// The fewest of `size` keys that make up the share, by the very division that
// gives a similarity.
std::size_t fewest_keys(std::size_t size, double share);

// Keys with their counts.
using RareKeys = std::vector<std::pair<std::uint32_t, std::uint64_t>>;

// Leaves the first keys of a set, the rarest first. Any other set that holds a
// share `share` of it must hold one of them.
void keep_rarest(RareKeys& keys, double share);

// DedupRule::crowd_entries() for distinct keys.
void append_crowd_entries(std::uint64_t id, std::span<const std::uint64_t> set,
                          std::span<const std::uint32_t> counters,
                          double threshold, std::vector<DedupEntry>& out);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_DEDUP_RARE_KEYS_H_
