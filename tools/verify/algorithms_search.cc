// The paper's search, among runs of keys that overlap by many amounts.

#include <optional>

#include "reference/neighbor_search.h"
#include "tabsketch/neighbor_search.h"
#include "tools/verify/algorithms.h"

namespace tabsketch::verify {
namespace {

constexpr std::size_t kSearchedSets = 48;
constexpr std::size_t kSearchQueries = 24;
constexpr std::size_t kKeysOfEachRun = 40;

// What NeighborPlan makes of those sets, j1 = 0.9 and j2 = 0.1.
constexpr reference::NeighborSearch::Plan kSearchPlan = {.rows = 2,
                                                         .bands = 2,
                                                         .size = 4,
                                                         .repetitions = 2,
                                                         .r = 125,
                                                         .separation_size = 125,
                                                         .gamma = 0.5,
                                                         .j2 = 0.1};

std::size_t number_in(std::size_t set) { return set; }
std::size_t number_in(const Match& match) { return match.id; }

template <class Search>
Words sets_found_by(Search search, std::span<const std::uint64_t> keys) {
  for (std::size_t i = 0; i < kSearchedSets; ++i) {
    search.insert(keys.subspan(i, kKeysOfEachRun));
  }
  Words found;
  for (std::size_t i = 0; i < kSearchQueries; ++i) {
    const auto set = search.query(keys.subspan(3 * i, kKeysOfEachRun));
    found.push_back(set ? number_in(*set) + 1 : 0);
  }
  return found;
}

}  // namespace

void add_search_algorithms(Algorithms& all) {
  all.push_back(
      {"neighbor_search",
       "neighbor_search",
       {{"sets", kSearchedSets}, {"j1", "0.9"}, {"j2", "0.1"}},
       [](std::uint64_t seed) -> Computation {
         return [seed](std::span<const std::uint64_t> keys) {
           return sets_found_by(
               NeighborSearch(
                   {.sets = kSearchedSets, .j1 = 0.9, .j2 = 0.1, .seed = seed}),
               keys);
         };
       },
       [](std::uint64_t seed) -> Computation {
         return [seed](std::span<const std::uint64_t> keys) {
           return sets_found_by(reference::NeighborSearch(seed, kSearchPlan),
                                keys);
         };
       }});
}

}  // namespace tabsketch::verify
