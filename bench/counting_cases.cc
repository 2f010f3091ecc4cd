// The sketches of large sets through the public API, and baseline H.

#include <benchmark/benchmark.h>

#include "bench/baselines.h"
#include "bench/builds.h"
#include "bench/cases.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/hyperloglog.h"

namespace tabsketch::bench {
namespace {

template <class Sketcher>
void add_counter(std::vector<Case>& cases, const std::string& name,
                 std::size_t count) {
  cases.push_back({name + "/" + std::to_string(count), count, [count] {
                     return [sketcher = Sketcher(),
                             sets = Sets<std::uint64_t>(count)]() mutable {
                       benchmark::DoNotOptimize(sketcher.sketch(sets.next()));
                     };
                   }});
}

const Register kCountingCases([](std::vector<Case>& cases) {
  for (const std::size_t count : {100'000, 4'000'000}) {
    add_counter<HyperLogLogSketcher>(cases, "hyperloglog", count);
    add_counter<BottomKSketcher>(cases, "bottom_k", count);
    add_baseline(
        cases, "H/" + std::to_string(count), count, [count](auto /*build*/) {
          return [baseline = MurmurHyperLogLog(),
                  sets = Sets<std::uint64_t>(count)]() mutable {
            benchmark::DoNotOptimize(baseline.sketch(sets.next()).data());
          };
        });
  }
});

}  // namespace
}  // namespace tabsketch::bench
