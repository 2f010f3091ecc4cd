// Every case goes through the public API, at the default parameters.

#include <benchmark/benchmark.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <cstdio>

#include "bench/builds.h"
#include "bench/sketches/baselines.h"
#include "bench/sketches/tables.h"
#include "bench/timings.h"
#include "tabsketch/tabsketch.h"

namespace tabsketch::bench {
namespace {

struct Comparisons {
  struct Row {
    std::string work;
    std::string unit;
    std::string baseline;  // Its cases are in the group "baseline/" + group.
    std::string group;
  };

  template <class Body>
  void add(const Row& row, std::size_t items, const Body& body) {
    rows.push_back(row);
    add_case("ours/" + row.work, items, body);
  }

  template <class Body>
  void add_case(const std::string& name, std::size_t items, const Body& body) {
    cases.push_back({name, items, [body] { return body; }});
  }

  std::vector<Row> rows;
  std::vector<Case> cases;
};

template <class Sketcher>
auto sketching(const Sketcher& made, std::size_t count) {
  return [sketcher = made, sets = Sets<std::uint64_t>(count)]() mutable {
    benchmark::DoNotOptimize(sketcher.sketch(sets.next()));
  };
}

template <class Baseline>
void add_murmur(Comparisons& all, const std::string& group, std::size_t count) {
  add_baseline(all.cases, "baseline/" + group, count, [count](auto /*build*/) {
    return
        [baseline = Baseline(), sets = Sets<std::uint64_t>(count)]() mutable {
          benchmark::DoNotOptimize(baseline.sketch(sets.next()).data());
          benchmark::ClobberMemory();
        };
  });
}

void compare_set_sketches(Comparisons& all, std::size_t count) {
  const std::string keys = ", " + std::to_string(count) + " keys";
  const auto add = [&](const std::string& name, const std::string& like,
                       const auto& body) {
    all.add({name + keys, "key", like + " on MurmurHash3", like + keys}, count,
            body);
  };
  add("OPH", "OPH", sketching(OphSketcher(), count));
  add_murmur<MurmurOph>(all, "OPH" + keys, count);
  add("HyperLogLog", "HyperLogLog", sketching(HyperLogLogSketcher(), count));
  add_murmur<MurmurHyperLogLog>(all, "HyperLogLog" + keys, count);
  add("PCSA", "PCSA", sketching(PcsaSketcher(), count));
  add_murmur<MurmurPcsa>(all, "PCSA" + keys, count);
  add("bottom-k", "bottom-k", sketching(BottomKSketcher(), count));
  add("rarity", "bottom-k", sketching(RaritySketcher(), count));
  add_murmur<MurmurBottomK>(all, "bottom-k" + keys, count);
}

void compare_stream_sketches(Comparisons& all) {
  constexpr std::size_t kCount = 300000;
  all.add({"Bloom filter, insert", "key", "the filter on MurmurHash3", "bloom"},
          2000,
          [filter = InvertibleBloomFilter(),
           sets = Sets<std::uint64_t>(2000)]() mutable {
            filter.insert(sets.next());
          });
  add_murmur<MurmurBloomFilter>(all, "bloom", 2000);

  all.add({"window of 100000, 300000 keys", "key", "exact counts", "window"},
          kCount,
          sketching(WindowSketcher({.window = ExactWindow::kWindow}), kCount));
  all.add_case("baseline/window", kCount, sketching(ExactWindow(), kCount));

  std::vector<std::uint64_t> walk(kCount);
  for (std::size_t i = 0; i < kCount; ++i) {
    walk[i] = random_keys<std::uint64_t>()[i] % 16384;
  }
  all.add({"entropy, 16384 vertices, 300000 steps", "step", "exact degrees",
           "entropy"},
          kCount, [walk, sketcher = EntropySketcher()] {
            benchmark::DoNotOptimize(sketcher.sketch(walk));
          });
  all.add_case("baseline/entropy", kCount, [walk] {
    benchmark::DoNotOptimize(ExactDegrees::sketch(walk));
  });
}

void compare_final_forms(Comparisons& all) {
  const auto densifying = [](Densification scheme) {
    return [scheme, oph = OphSketcher(),
            sets = Sets<std::uint64_t>(20)]() mutable {
      benchmark::DoNotOptimize(densify(oph.sketch(sets.next()), scheme));
    };
  };
  all.add(
      {"OPH, optimal densification, 20 keys", "set", "the fast sketch", "fast"},
      1, densifying(Densification::kOptimal));
  all.add({"OPH, rotation, 20 keys", "set", "the fast sketch", "fast"}, 1,
          densifying(Densification::kRotation));
  all.add_case("baseline/fast", 1, sketching(FastSketcher({.size = 128}), 20));

  const FastSketcher sketcher({.size = 4096});
  Sets<std::uint64_t> sets(2000);
  const AlignedSketch a = sketcher.sketch(sets.next());
  const AlignedSketch b = sketcher.sketch(sets.next());
  const auto comparing = [](const auto& x, const auto& y) {
    return [x, y] { benchmark::DoNotOptimize(jaccard(x, y)); };
  };
  for (const int bits : {1, 4}) {
    all.add({std::to_string(bits) + "-bit `jaccard`, 4096 slots", "pair",
             "32-bit slots", "slots"},
            1, comparing(BBitSignature(a, bits), BBitSignature(b, bits)));
  }
  all.add_case("baseline/slots", 1, comparing(a, b));
}

template <class Key>
void compare_families(Comparisons& all) {
  constexpr std::size_t kCount = 1024;
  const std::string group = "xxh3/" + bits_of<Key>();
  const auto add = [&](const std::string& name, const auto& hash) {
    all.add(
        {"`" + name + bits_of<Key>() + "`", "key", "XXH3", group}, kCount,
        [hash, sets = Sets<Key>(kCount),
         out = std::vector<Key>(kCount)]() mutable { hash(sets.next(), out); });
  };
  add("MultiplyShift", MultiplyShift<Key>(0));
  add("MultiplyAddShift", MultiplyAddShift<Key>(0));
  add("CarterWegman", CarterWegman<Key>(0));
  add("Polynomial", Polynomial<Key>(0));
  add_baseline(all.cases, "baseline/" + group, kCount, [](auto /*build*/) {
    return
        [sets = Sets<Key>(kCount), out = std::vector<Key>(kCount)]() mutable {
          const Key* keys = sets.next().data();
          Key* __restrict hashes = out.data();
          for (std::size_t i = 0; i < kCount; ++i) {
            Key key = keys[i];
            internal::keep_scalar(key);
            hashes[i] =
                static_cast<Key>(XXH3_64bits_withSeed(&key, sizeof key, 42));
          }
          benchmark::ClobberMemory();
        };
  });
}

Comparisons all_comparisons() {
  Comparisons all;
  compare_set_sketches(all, 2000);
  compare_set_sketches(all, 200000);
  compare_stream_sketches(all);
  compare_final_forms(all);
  compare_families<std::uint32_t>(all);
  compare_families<std::uint64_t>(all);
  return all;
}

const Register kSketchCases([](std::vector<Case>& cases) {
  for (const Case& timed : all_comparisons().cases) cases.push_back(timed);
});

}  // namespace

void print_sketch_speeds() {
  const Timings timings({"ours", "baseline"}, 25);
  const auto decimals = [](double ns) { return ns < 1 ? 2 : ns < 100 ? 1 : 0; };
  std::puts(
      "| work | ns per | ours | baseline | its time | baseline / ours |\n"
      "|---|---|--:|---|--:|--:|");
  for (const Comparisons::Row& row : all_comparisons().rows) {
    const double ours = timings["ours/" + row.work].best;
    const double theirs = timings["baseline/" + row.group].best;
    std::printf("| %s | %s | %.*f | %s | %.*f | %.2f |\n", row.work.c_str(),
                row.unit.c_str(), decimals(ours), ours, row.baseline.c_str(),
                decimals(theirs), theirs, theirs / ours);
  }
}

}  // namespace tabsketch::bench
