// What the sketches are measured against.

#include <benchmark/benchmark.h>

#include "bench/harness/builds.h"
#include "bench/sketch/aligned_baselines.h"
#include "bench/sketch/set_baselines.h"

namespace tabsketch::bench {
namespace {

// make(Build{}) returns the baseline.
template <class Key, class Make>
void add_sketch_baseline(std::vector<Case>& cases, const std::string& name,
                         std::size_t count, Make make) {
  add_baseline(cases, sized(name, count), count, [count, make](auto build) {
    return [baseline = make(build), sets = Sets<Key>(count)]() mutable {
      benchmark::DoNotOptimize(baseline.sketch(sets.next()).data());
      benchmark::ClobberMemory();
    };
  });
}

template <class Key>
void add_aligned_baselines(std::vector<Case>& cases, std::size_t count) {
  const std::string bits = bits_of<Key>();
  add_sketch_baseline<Key>(cases, "F" + bits, count, [](auto /*build*/) {
    return SplitmixFastSketch<Update::kCompareAndStore>();
  });
  add_sketch_baseline<Key>(
      cases, "F_branch_free" + bits, count,
      [](auto /*build*/) { return SplitmixFastSketch<Update::kBranchFree>(); });
  add_sketch_baseline<Key>(cases, "M" + bits, count, [](auto build) {
    return MultiplyShiftMinHash<decltype(build)::kVectorBytes>();
  });
}

template <class Baseline>
void add_murmur(std::vector<Case>& cases, const std::string& name,
                std::size_t count) {
  add_sketch_baseline<std::uint64_t>(cases, name, count,
                                     [](auto /*build*/) { return Baseline(); });
}

const Register kSketchBaselineCases([](std::vector<Case>& cases) {
  for (const std::size_t count : kAlignedSetSizes) {
    add_aligned_baselines<std::uint32_t>(cases, count);
    add_aligned_baselines<std::uint64_t>(cases, count);
  }
  for (const std::size_t count : kCountedSetSizes) {
    add_murmur<MurmurHyperLogLog>(cases, "H", count);
    add_murmur<MurmurOph>(cases, "murmur_oph", count);
    add_murmur<MurmurPcsa>(cases, "murmur_pcsa", count);
    add_murmur<MurmurBottomK>(cases, "murmur_bottom_k", count);
  }
  add_murmur<MurmurBloomFilter>(cases, "murmur_bloom_filter", kBloomKeys);
  cases.push_back(
      {"exact_window", kStreamKeys, [] {
         return [sets = Sets<std::uint64_t>(kStreamKeys)]() mutable {
           benchmark::DoNotOptimize(ExactWindow::sketch(sets.next()));
         };
       }});
  cases.push_back({"exact_degrees", kStreamKeys, [] {
                     return [walk = random_walk()] {
                       benchmark::DoNotOptimize(ExactDegrees::sketch(walk));
                     };
                   }});
});

}  // namespace
}  // namespace tabsketch::bench
