// UltraLogLog, the weighted sketch and the paper's search.

#include <cmath>
#include <memory>

#include "bench/sketch/shapes.h"
#include "bench/sketch/sketching.h"
#include "tabsketch/neighbor_search.h"
#include "tabsketch/ultraloglog.h"
#include "tabsketch/weighted.h"

namespace tabsketch::bench {
namespace {

// At 256 slots, with weights from `scale` to twice that.
void add_weighted(std::vector<Case>& cases, const std::string& name,
                  std::size_t count, double scale) {
  cases.push_back(
      {sized(name, count), count, [=] {
         std::vector<double> weights(count);
         for (std::size_t i = 0; i < count; ++i) {
           weights[i] =
               scale * (1 + std::ldexp(random_keys<std::uint32_t>()[i], -32));
         }
         return [weights, sketcher = WeightedSketcher({.size = 256}),
                 sets = Sets<std::uint64_t>(count)]() mutable {
           benchmark::DoNotOptimize(sketcher.sketch(sets.next(), weights));
         };
       }});
}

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
           benchmark::DoNotOptimize(search->query(sets.next()));
         };
       }});
}

const Register kLaterSketchCases([](std::vector<Case>& cases) {
  for (const std::size_t count : kCountedSetSizes) {
    add_sketching<UltraLogLogSketcher>(cases, "ultraloglog", count);
  }
  add_sketching<UltraLogLogSketcher>(cases, "ultraloglog_aes",
                                     kCountedSetSizes.back(),
                                     {.hash = HashFamily::kAes});
  for (const std::size_t count : {10, 1000, 100000})
    add_weighted(cases, "weighted", count, 1);
  add_weighted(cases, "weighted_1e-30", 1000, 1e-30);
  add_weighted(cases, "weighted_1e30", 1000, 1e30);
  for (const std::size_t count : {100, 10000})
    add_neighbor_queries(cases, count);
});

}  // namespace
}  // namespace tabsketch::bench
