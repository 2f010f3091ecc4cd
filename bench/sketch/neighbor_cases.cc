// The paper's search, through the public API.

#include <memory>

#include "bench/harness/cases.h"
#include "tabsketch/neighbor_search.h"

namespace tabsketch::bench {
namespace {

// Queries of 100 keys that match nothing, and so go through every repetition.
void add_neighbor_queries(std::vector<Case>& cases, std::size_t count) {
  constexpr std::size_t kKeys = 100;
  cases.push_back(
      {sized("neighbor_query", count), 1, [=] {
         const auto search =
             std::make_shared<NeighborSearch>(NeighborOptions{.sets = count});
         std::vector<std::uint64_t> keys(kKeys);
         for (std::uint64_t next = 0; search->size() < count;
              search->insert(keys)) {
           for (std::uint64_t& key : keys) key = next++;
         }
         return [search, sets = Sets<std::uint64_t>(kKeys)]() mutable {
           keep(search->query(sets.next()));
         };
       }});
}

const Register kNeighborCases([](std::vector<Case>& cases) {
  for (const std::size_t count : {100, 10000})
    add_neighbor_queries(cases, count);
});

}  // namespace
}  // namespace tabsketch::bench
