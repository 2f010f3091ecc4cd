// The sample behind a random walk's entropy, found with the whole walk in hand.

#ifndef TABSKETCH_REFERENCE_ENTROPY_H_
#define TABSKETCH_REFERENCE_ENTROPY_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "reference/bottom_k.h"
#include "reference/random_stream.h"
#include "reference/tabulation.h"

namespace tabsketch::reference {

// For each sampled edge: its hash, its source, and its counter's hashes.
inline std::vector<std::uint64_t> entropy_sample(
    const std::vector<std::uint64_t>& walk, std::uint64_t seed, std::size_t k,
    std::size_t counter_size) {
  const MixedTabulation g(Stream{seed, 13}.word(0), 64);
  const MixedTabulation h(Stream{seed, 13}.word(1), 64);
  using Pair = std::pair<std::uint64_t, std::uint64_t>;
  std::vector<Pair> edges;
  for (std::size_t i = 1; i < walk.size(); ++i) {
    edges.emplace_back(walk[i - 1], walk[i]);
    edges.emplace_back(walk[i], walk[i - 1]);
  }
  std::map<Pair, std::size_t> last_seen;  // By hash and source.
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [u, v] = edges[i];
    last_seen[{h(g(u) ^ v), u}] = i;
  }

  std::vector<std::uint64_t> words;
  for (const auto& [edge, last] : last_seen) {
    if (k-- == 0) break;
    std::vector<std::uint64_t> targets;
    for (std::size_t i = last; i < edges.size(); ++i) {
      if (edges[i].first == edge.second) targets.push_back(g(edges[i].second));
    }
    words.insert(words.end(), {edge.first, edge.second});
    for (const auto hash : bottom_k(targets, counter_size))
      words.push_back(hash);
  }
  return words;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_ENTROPY_H_
