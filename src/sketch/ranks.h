// What HyperLogLog, UltraLogLog and PCSA share. kernels/sketch/reduce.h defines
// a rank.

#ifndef TABSKETCH_SRC_SKETCH_RANKS_H_
#define TABSKETCH_SRC_SKETCH_RANKS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "src/sketch/partition.h"

// UltraLogLog builds these, whose Rules are in another source file.
extern template class tabsketch::BasicSketch<tabsketch::HyperLogLogParameters,
                                             std::uint8_t>;

namespace tabsketch::internal {

// No set of 64-bit keys is larger.
inline constexpr double kMaxCount = 0x1p64;

inline int max_rank(std::size_t size) { return rank_of(0, size); }

// A hash with this entry and rank. In a smaller sketch it acts as all such
// hashes do.
inline std::uint64_t witness(std::size_t index, int rank, std::size_t size) {
  return index | (rank < max_rank(size) ? std::uint64_t{1} << (63 - rank) : 0);
}

// Rules<Sketch> gives join(entry, entry), and for_each_rank(entry, visit) for
// the ranks that an entry remembers.
template <class Sketch>
Sketch merge_counters(const Sketch& a, const Sketch& b) {
  using R = Rules<Sketch>;
  const Sketch& smaller = a.size() <= b.size() ? a : b;
  const auto shrunk = [&](auto parameters) {
    parameters.size = smaller.size();
    return parameters;
  };
  const auto parameters =
      joined(shrunk(a.parameters()), shrunk(b.parameters()));

  const auto other = (a.size() <= b.size() ? b : a).entries();
  std::vector entries(smaller.entries().begin(), smaller.entries().end());
  const std::span row(entries);
  if (other.size() == row.size()) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      row[j] = R::join(row[j], other[j]);
    }
  } else {
    for (std::size_t j = 0; j < other.size(); ++j) {
      R::for_each_rank(other[j], [&](int rank) {
        R::Rule::update(row, witness(j, rank, other.size()));
      });
    }
  }
  return {parameters, std::move(entries)};
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_RANKS_H_
