// The other sketches through the public API, at their default parameters.

#include <benchmark/benchmark.h>

#include "bench/sketch/shapes.h"
#include "bench/sketch/sketching.h"
#include "tabsketch/tabsketch.h"

namespace tabsketch::bench {
namespace {

void add_stream_sketches(std::vector<Case>& cases) {
  add_sketching<WindowSketcher>(cases, "window", kStreamKeys,
                                {.window = kWindow});
  cases.push_back({sized("entropy", kStreamKeys), kStreamKeys, [] {
                     return
                         [walk = random_walk(), sketcher = EntropySketcher()] {
                           benchmark::DoNotOptimize(sketcher.sketch(walk));
                         };
                   }});
  cases.push_back({sized("bloom_filter", kBloomKeys), kBloomKeys, [] {
                     return [filter = InvertibleBloomFilter(),
                             sets = Sets<std::uint64_t>(kBloomKeys)]() mutable {
                       filter.insert(sets.next());
                     };
                   }});
}

void add_densification(std::vector<Case>& cases, const std::string& name,
                       Densification scheme) {
  constexpr std::size_t kKeys = 20;
  cases.push_back({sized(name, kKeys), kKeys, [scheme] {
                     return [scheme, oph = OphSketcher(),
                             sets = Sets<std::uint64_t>(kKeys)]() mutable {
                       benchmark::DoNotOptimize(
                           densify(oph.sketch(sets.next()), scheme));
                     };
                   }});
}

// Timed per pair of sketches, in the form that reduce(sketch) gives them.
template <class Reduce>
void add_jaccard(std::vector<Case>& cases, const std::string& name,
                 Reduce reduce) {
  cases.push_back({"jaccard/" + name, 1, [reduce] {
                     const FastSketcher sketcher({.size = 4096});
                     Sets<std::uint64_t> sets(2000);
                     return [a = reduce(sketcher.sketch(sets.next())),
                             b = reduce(sketcher.sketch(sets.next()))] {
                       benchmark::DoNotOptimize(jaccard(a, b));
                     };
                   }});
}

const Register kSetCases([](std::vector<Case>& cases) {
  for (const std::size_t count : kCountedSetSizes) {
    add_sketching<OphSketcher>(cases, "oph", count);
    add_sketching<HyperLogLogSketcher>(cases, "hyperloglog", count);
    add_sketching<PcsaSketcher>(cases, "pcsa", count);
    add_sketching<BottomKSketcher>(cases, "bottom_k", count);
    add_sketching<RaritySketcher>(cases, "rarity", count);
  }
  add_stream_sketches(cases);
  add_densification(cases, "oph_optimal", Densification::kOptimal);
  add_densification(cases, "oph_rotation", Densification::kRotation);
  add_jaccard(cases, "32_bit",
              [](const AlignedSketch& sketch) { return sketch; });
  for (const int bits : {1, 4}) {
    add_jaccard(cases, std::to_string(bits) + "_bit",
                [bits](const AlignedSketch& sketch) {
                  return BBitSignature(sketch, bits);
                });
  }
});

}  // namespace
}  // namespace tabsketch::bench
