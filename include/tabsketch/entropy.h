// The entropy of a random walk on an undirected graph that is known only from
// the walk (Chakrabarti, Cormode and McGregor). The keys are the vertices, in
// the order visited.
//
// Cost: two edge hashes per step, and a counter update for each sampled edge
// that leaves either end; at most 8 size (counter_size + 5) bytes.
// Guarantee: exact while there are fewer than `size` directed edges and every
// degree is below counter_size. Larger degrees bias it by up to about
// 0.7 / counter_size bits.

#ifndef TABSKETCH_ENTROPY_H_
#define TABSKETCH_ENTROPY_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "tabsketch/basic_sketcher.h"
#include "tabsketch/estimate.h"

namespace tabsketch {

struct EntropyParameters {
  static constexpr std::size_t kMaxSize = 65536;

  std::size_t size = 1024;  // Sampled edges, from 2 to kMaxSize.
  std::uint64_t seed = 0;
  std::size_t counter_size = 128;  // Hashes per counter, from 16 to kMaxSize.

  friend bool operator==(const EntropyParameters&,
                         const EntropyParameters&) = default;
};

struct SampledEdge {
  std::uint64_t hash = 0;
  std::uint64_t source = 0;
  // A bottom-k counter of the edges out of `source` since this one last
  // occurred, itself included.
  std::vector<std::uint64_t> counter;

  friend bool operator==(const SampledEdge&, const SampledEdge&) = default;
};

class EntropySketch {
 public:
  using Parameters = EntropyParameters;

  // Adopts what a sketcher gave; by default, the sketch of no walk. Throws
  // InvalidArgument on a parameter out of range, or edges that none can give.
  explicit EntropySketch(const Parameters& parameters = {},
                         std::optional<std::uint64_t> last_vertex = {},
                         std::vector<SampledEdge> edges = {});

  const Parameters& parameters() const { return parameters_; }
  std::size_t size() const { return parameters_.size; }
  std::uint64_t seed() const { return parameters_.seed; }
  std::optional<std::uint64_t> last_vertex() const { return last_vertex_; }
  // In increasing order of hash.
  std::span<const SampledEdge> edges() const { return edges_; }
  bool empty() const { return !last_vertex_; }

  friend bool operator==(const EntropySketch&, const EntropySketch&) = default;

 private:
  Parameters parameters_;
  std::optional<std::uint64_t> last_vertex_;
  std::vector<SampledEdge> edges_;
};

using EntropySketcher = BasicSketcher<EntropySketch>;
using EntropyStream = BasicStream<EntropySketch>;

// Σ d(u) lg d(u) / Σ d(u) in bits per step, where d(u) counts the distinct
// neighbours of u; 0 for a walk without a step. O(size).
Estimate entropy(const EntropySketch& sketch);

}  // namespace tabsketch

#endif  // TABSKETCH_ENTROPY_H_
