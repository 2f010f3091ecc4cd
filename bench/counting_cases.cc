// The sketches of large sets through the public API, and baseline H.

#include <benchmark/benchmark.h>

#include "bench/baselines.h"
#include "bench/builds.h"
#include "bench/cases.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/hyperloglog.h"

namespace tabsketch::bench {
namespace {

constexpr std::size_t kCounted = 4'000'000;

template <class Sketcher>
Work count_keys() {
  return
      [sketcher = Sketcher(), sets = Sets<std::uint64_t>(kCounted)]() mutable {
        benchmark::DoNotOptimize(sketcher.sketch(sets.next()));
      };
}

const Register kCountingCases([](std::vector<Case>& cases) {
  const std::string tail = "/" + std::to_string(kCounted);
  cases.push_back(
      {"hyperloglog" + tail, kCounted, count_keys<HyperLogLogSketcher>});
  cases.push_back({"bottom_k" + tail, kCounted, count_keys<BottomKSketcher>});
  add_baseline(cases, "H" + tail, kCounted, [](auto /*build*/) {
    return [baseline = MurmurHyperLogLog(),
            sets = Sets<std::uint64_t>(kCounted)]() mutable {
      benchmark::DoNotOptimize(baseline.sketch(sets.next()).data());
    };
  });
});

}  // namespace
}  // namespace tabsketch::bench
