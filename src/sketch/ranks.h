// What HyperLogLog, UltraLogLog and PCSA share. kernels/sketch/reduce.h defines
// a rank.

#ifndef TABSKETCH_SRC_SKETCH_RANKS_H_
#define TABSKETCH_SRC_SKETCH_RANKS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "kernels/sketch/registers.h"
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

// The registers that are not 0, each as 256 × index + value, among any zeros.
using RegisterList = std::span<const std::uint32_t>;

// How many one-byte registers hold each value.
using RegisterTally = std::array<std::uint32_t, TallyKernel::kValues>;

inline RegisterTally tally_of(std::span<const std::uint8_t> registers) {
  RegisterTally tally;
  dispatch<TallyKernel>({}, registers.data(), registers.size(), tally.data());
  return tally;
}

// Enters the ranks of a larger sketch's entries, from `first` on, into `row`.
// Rules<Sketch> gives for_each_rank(entry, visit) for those that it remembers.
template <class Sketch, class Entry>
void fold_entries(std::span<const Entry> larger, std::size_t first,
                  std::span<Entry> row) {
  for (std::size_t j = first; j < larger.size(); ++j) {
    Rules<Sketch>::for_each_rank(larger[j], [&](int rank) {
      Rules<Sketch>::Rule::update(row, witness(j, rank, larger.size()));
    });
  }
}

template <class Sketch>
void merge_counter_into(Sketch& sketch, const Sketch& other) {
  using Entry = typename Sketch::Entry;
  const std::size_t size = std::min(sketch.size(), other.size());
  const auto shrunk = [size](auto parameters) {
    parameters.size = size;
    return parameters;
  };
  const auto both =
      joined(shrunk(sketch.parameters()), shrunk(other.parameters()));
  std::vector<Entry>& entries = SketchAccess::entries(sketch);
  const std::span row(entries.data(), size);
  if (entries.size() > size) {
    // Entry j < size stays where it is, but its highest rank may rise.
    for (std::size_t j = 0; j < size; ++j) {
      Rules<Sketch>::for_each_rank(std::exchange(row[j], 0), [&](int rank) {
        Rules<Sketch>::Rule::update(row, witness(j, rank, entries.size()));
      });
    }
    fold_entries<Sketch, Entry>(entries, size, row);
    entries.resize(size);
  }
  SketchAccess::parameters(sketch) = both;
  if (other.size() == size) {
    Rules<Sketch>::join_rows(row, other.entries().data());
  } else {
    fold_entries<Sketch>(other.entries(), 0, row);
  }
}

template <class Sketch>
Sketch merge_counters(const Sketch& a, const Sketch& b) {
  Sketch both = a;
  merge_counter_into(both, b);
  return both;
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_RANKS_H_
