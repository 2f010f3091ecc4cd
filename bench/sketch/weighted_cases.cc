// The weighted sketch, through the public API.

#include <cmath>

#include "bench/harness/cases.h"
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
           keep(sketcher.sketch(sets.next(), weights));
         };
       }});
}

const Register kWeightedCases([](std::vector<Case>& cases) {
  for (const std::size_t count : {10, 1000, 100000})
    add_weighted(cases, "weighted", count, 1);
  add_weighted(cases, "weighted_1e-30", 1000, 1e-30);
  add_weighted(cases, "weighted_1e30", 1000, 1e30);
});

}  // namespace
}  // namespace tabsketch::bench
