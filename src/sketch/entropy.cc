#include "tabsketch/entropy.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <tuple>
#include <unordered_map>

#include "src/base/count_interval.h"
#include "src/base/random_stream.h"
#include "src/sketch/sample.h"
#include "tabsketch/tabulation.h"

namespace tabsketch {
namespace {

bool comes_before(const SampledEdge& a, const SampledEdge& b) {
  return std::tie(a.hash, a.source) < std::tie(b.hash, b.source);
}

// r lg r - (r - 1) lg(r - 1). Over r = 1 to d it sums to d lg d.
double entropy_term(double r) {
  if (r <= 1) return 0;
  return std::log2(r) + (r - 1) * std::log1p(1 / (r - 1)) / std::numbers::ln2;
}

}  // namespace

namespace internal {

// Edge (u, v) is sampled by of_edge(of_vertex(u) ^ v), and counted by
// of_vertex(v).
struct WalkHashes {
  static constexpr std::size_t kBlock = 256;

  explicit WalkHashes(const EntropyParameters& parameters)
      : WalkHashes(RandomStream(parameters.seed, Scheme::kEntropy)) {}
  explicit WalkHashes(RandomStream seeds)
      : of_vertex(seeds.next()), of_edge(seeds.next()) {}

  static std::size_t block() { return kBlock; }
  static void check_32_bit_keys() {}

  MixedTabulation64 of_vertex;
  MixedTabulation64 of_edge;
};

// The bar for entry only rises, so an edge of the final sample has been in the
// sample since it first occurred.
class EdgeSample {
 public:
  explicit EdgeSample(const EntropyParameters& parameters)
      : parameters_(parameters) {}
  EdgeSample(const EntropyParameters& parameters, const EntropySketch& start)
      : parameters_(parameters), last_(start.last_vertex()) {
    for (const SampledEdge& edge : start.edges()) admit(edge);
  }

  template <class Key>
  void add(const WalkHashes& hashes, std::span<const Key> walk) {
    if (walk.empty()) return;
    if (!last_) {
      last_ = walk.front();
      walk = walk.subspan(1);
    }
    for_each_piece(walk, WalkHashes::kBlock, [&](auto piece) {
      std::array<std::uint64_t, WalkHashes::kBlock + 1> vertices;
      vertices[0] = *last_;
      std::copy(piece.begin(), piece.end(), vertices.begin() + 1);
      add_steps(hashes, std::span(vertices).first(piece.size() + 1));
      last_ = piece.back();
    });
  }

  EntropySketch finish() && {
    std::sort(edges_.begin(), edges_.end(), comes_before);
    return EntropySketch(parameters_, last_, std::move(edges_));
  }

 private:
  void add_steps(const WalkHashes& hashes,
                 std::span<const std::uint64_t> vertices) {
    const std::size_t steps = vertices.size() - 1;
    std::array<std::uint64_t, WalkHashes::kBlock + 1> names;
    hashes.of_vertex(vertices, std::span(names).first(steps + 1));
    std::array<std::uint64_t, 2 * WalkHashes::kBlock> buffer;
    const auto edges = std::span(buffer).first(2 * steps);
    for (std::size_t i = 0; i < steps; ++i) {
      edges[2 * i] = names[i] ^ vertices[i + 1];
      edges[2 * i + 1] = names[i + 1] ^ vertices[i];
    }
    hashes.of_edge(edges, edges);
    for (std::size_t i = 0; i < steps; ++i) {
      visit(vertices[i], edges[2 * i], names[i + 1]);
      visit(vertices[i + 1], edges[2 * i + 1], names[i]);
    }
  }

  void visit(std::uint64_t source, std::uint64_t hash, std::uint64_t target) {
    bool sampled = false;
    if (const auto found = out_of_.find(source); found != out_of_.end()) {
      for (const std::uint32_t slot : found->second) {
        SampledEdge& edge = edges_[slot];
        if (edge.hash == hash) {
          edge.counter.clear();
          sampled = true;
        }
        count(target, edge.counter);
      }
    }
    if (sampled) return;
    if (edges_.size() < parameters_.size ||
        comes_before({hash, source, {}}, edges_[heap_.front()])) {
      admit({hash, source, {target}});
    }
  }

  void count(std::uint64_t hash, std::vector<std::uint64_t>& counter) const {
    const bool full = counter.size() == parameters_.counter_size;
    if (full && hash >= counter.back()) return;
    const auto place = std::lower_bound(counter.begin(), counter.end(), hash) -
                       counter.begin();
    if (place != std::ssize(counter) && counter[place] == hash) return;
    if (full) counter.pop_back();
    counter.insert(counter.begin() + place, hash);
  }

  // Takes a new slot, or that of the edge with the largest hash.
  void admit(SampledEdge edge) {
    const auto by_hash = [this](std::uint32_t a, std::uint32_t b) {
      return comes_before(edges_[a], edges_[b]);
    };
    if (edges_.size() < parameters_.size) {
      heap_.push_back(edges_.size());
      edges_.emplace_back();
    } else {
      std::pop_heap(heap_.begin(), heap_.end(), by_hash);
      const auto siblings = out_of_.find(edges_[heap_.back()].source);
      std::erase(siblings->second, heap_.back());
      if (siblings->second.empty()) out_of_.erase(siblings);
    }
    out_of_[edge.source].push_back(heap_.back());
    edges_[heap_.back()] = std::move(edge);
    std::push_heap(heap_.begin(), heap_.end(), by_hash);
  }

  EntropyParameters parameters_;
  std::optional<std::uint64_t> last_;
  std::vector<SampledEdge> edges_;
  // Slots of edges_: as a max-heap, and by source.
  std::vector<std::uint32_t> heap_;
  std::unordered_map<std::uint64_t, std::vector<std::uint32_t>> out_of_;
};

template <>
struct Rules<EntropySketch> {
  using Tables = WalkHashes;
  using State = EdgeSample;
};

}  // namespace internal

template class BasicSketcher<EntropySketch>;
template class BasicStream<EntropySketch>;

EntropySketch::EntropySketch(const Parameters& parameters,
                             std::optional<std::uint64_t> last_vertex,
                             std::vector<SampledEdge> edges)
    : parameters_(internal::checked(parameters)),
      last_vertex_(last_vertex),
      edges_(std::move(edges)) {
  internal::check_range("the number of edges", edges_.size(), 0,
                        last_vertex_ ? size() : 0);
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    if (i > 0 && !comes_before(edges_[i - 1], edges_[i])) {
      throw InvalidArgument("the edges are out of order");
    }
    const std::span<const std::uint64_t> counter = edges_[i].counter;
    if (counter.empty()) throw InvalidArgument("an edge's counter is empty");
    internal::check_smallest(counter, parameters_.counter_size);
  }
}

Estimate entropy(const EntropySketch& sketch) {
  if (sketch.edges().empty()) return internal::exactly(0);
  const auto n = static_cast<double>(sketch.edges().size());
  double sum = 0;
  double squares = 0;
  // The counters of one vertex err together, so their errors add up in full.
  double counter_error = 0;
  for (const SampledEdge& edge : sketch.edges()) {
    const Estimate r = internal::count_from_smallest(
        edge.counter, sketch.parameters().counter_size);
    const double term = entropy_term(r.value);
    sum += term;
    squares += term * term;
    counter_error += (entropy_term(r.high) - entropy_term(r.low)) / (2 * n);
  }
  const double mean = sum / n;
  double sampling_error = 0;
  if (sketch.edges().size() == sketch.size()) {
    // As if one more edge lay 4 bits from the mean: a sample without spread
    // does not show that the graph has none.
    const double spread = std::max(0.0, squares - sum * mean) + 16;
    sampling_error = internal::kZ95 * std::sqrt(spread / (n * (n - 1)));
  }
  const double error = std::hypot(sampling_error, counter_error);
  return {mean, std::max(0.0, mean - error), mean + error};
}

}  // namespace tabsketch
