// The (j1, j2) search of Dahlgaard, Knudsen and Thorup, section III, with the
// paper's guarantee. It holds the sets themselves and hundreds of band keys for
// each. LshIndex is smaller and faster, and is the one to use unless you need
// the proof.

#ifndef TABSKETCH_NEIGHBOR_SEARCH_H_
#define TABSKETCH_NEIGHBOR_SEARCH_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tabsketch/basic_sketch.h"
#include "tabsketch/lsh.h"

namespace tabsketch {

struct NeighborOptions {
  std::size_t sets = 1000;  // n. More may be inserted, but queries slow down.
  double j1 = 0.8;          // If a set is this similar to the query,
  double j2 = 0.4;          // one that is more than this similar is found,
  double success = 0.95;    // with at least this chance.
  std::uint64_t seed = 0;
  HashFamily hash = HashFamily::kAes;
};

// What the options lead to. The same on every machine.
struct NeighborPlan {
  static constexpr std::size_t kMaxTotalBands = std::size_t{1} << 20;

  // Throws InvalidArgument unless 0 < j2, j2 + 0.1 <= j1 < 1 and
  // 0 < success < 1, or if the search would need more than kMaxTotalBands or a
  // sketch of more than 65,536 slots.
  explicit NeighborPlan(const NeighborOptions& options = {});

  std::size_t rows = 0;   // K = ⌈log n / log(1 / j2)⌉.
  std::size_t bands = 0;  // L = ⌈(1 / j1)^K⌉.
  std::size_t size = 0;   // t = K ⌈1 + K (1 / j1 - 1)⌉.
  // Of those L bands, each on a sketch of its own.
  std::size_t repetitions = 0;
  // The arguments of separate(), and the size of the sketch that it reads.
  double gamma = 0;
  std::size_t r = 0;
  std::size_t separation_size = 0;
  // The chance of success that the paper's lemmas prove for all of these.
  double success = 0;
};

// Any number of threads may query at once; insert() needs the search to itself.
//
// Cost: O(|Q| + L log n) expected for each repetition of a query. A set takes 8
// bytes a key, 4 separation_size, and about 20 repetitions × L.
// Guarantee: no set of similarity j2 or less is ever returned. The chance of
// success holds for a truly random hash, and is over the seed.
class NeighborSearch {
 public:
  explicit NeighborSearch(const NeighborOptions& options = {});
  NeighborSearch(NeighborSearch&& other) noexcept;
  NeighborSearch& operator=(NeighborSearch&& other) noexcept;
  ~NeighborSearch();

  const NeighborOptions& options() const;
  const NeighborPlan& plan() const;
  std::size_t size() const;

  // Sets are numbered from 0 as they come; this returns the number. Order and
  // repeats among the keys do not matter, and an empty set matches nothing.
  std::uint64_t insert(std::span<const std::uint64_t> keys);

  // A set's number and its exact similarity, which is above j2.
  std::optional<Match> query(std::span<const std::uint64_t> keys) const;

  // The stored format, which holds the options and the sets. Loading throws
  // FormatError as tabsketch::from_bytes() does, and then inserts every set.
  std::vector<std::uint8_t> to_bytes() const;
  static NeighborSearch from_bytes(std::span<const std::uint8_t> bytes);

 private:
  struct State;

  std::span<const std::uint64_t> keys_of(std::size_t set) const;

  std::unique_ptr<State> state_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_NEIGHBOR_SEARCH_H_
