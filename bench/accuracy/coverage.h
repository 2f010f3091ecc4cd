// How often each 95% interval holds the truth.

#ifndef TABSKETCH_BENCH_ACCURACY_COVERAGE_H_
#define TABSKETCH_BENCH_ACCURACY_COVERAGE_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "bench/accuracy/key_sets.h"
#include "tabsketch/tabsketch.h"

namespace tabsketch::accuracy {

struct Coverage {
  std::size_t trials = 0;
  std::size_t covered = 0;
  std::size_t covered_at_half_width = 0;  // The control.
  std::size_t malformed = 0;              // Not low <= value <= high.

  void add(const Estimate& e, double truth) {
    // Allows for rounding where an estimate is exact.
    const auto holds = [truth](double low, double high) {
      return low - 1e-9 <= truth && truth <= high + 1e-9 ? 1 : 0;
    };
    ++trials;
    covered += holds(e.low, e.high);
    covered_at_half_width +=
        holds((e.low + e.value) / 2, (e.high + e.value) / 2);
    malformed += e.low <= e.value && e.value <= e.high ? 0 : 1;
  }

  double share() const { return static_cast<double>(covered) / trials; }
};

// By the name of the estimator.
using CoverageTable = std::map<std::string, Coverage>;

inline std::vector<std::pair<std::string, SetPair>> coverage_cases(
    std::size_t huge) {
  return {{"tiny", {1, 1, 1}},         {"small", {30, 40, 30}},
          {"unequal", {20, 80, 2000}}, {"huge", {huge / 4, huge / 2, huge / 4}},
          {"J = 0", {300, 0, 300}},    {"J = 0.99", {3, 594, 3}},
          {"J = 1", {0, 600, 0}}};
}

// One trial of every estimator over sets.
struct Sketchers {
  Sketchers(std::size_t size, std::uint64_t seed)
      : fast({size, seed}),
        minhash({size, seed}),
        oph({size, seed}),
        bottom_k({size, seed}),
        counted({size, seed}),
        hyperloglog({size, seed}),
        ultraloglog({size, seed}),
        pcsa({size, seed}) {}

  void estimate(const SetPair& sets, CoverageTable& table) const {
    const auto size_of_a = static_cast<double>(sets.a.size());
    const auto compare = [&](const std::string& name, const auto& a,
                             const auto& b) {
      table[name + ": jaccard"].add(jaccard(a, b), sets.jaccard());
    };
    const auto both = [&](const auto& sketcher) {
      return std::pair(sketcher.sketch(sets.a), sketcher.sketch(sets.b));
    };
    for (const auto& [name, pair] : {std::pair("fast sketch", both(fast)),
                                     std::pair("MinHash", both(minhash))}) {
      compare(name, pair.first, pair.second);
      for (const int bits : {1, 4}) {
        compare(std::to_string(bits) + "-bit " + name,
                BBitSignature(pair.first, bits),
                BBitSignature(pair.second, bits));
      }
    }

    const auto [oph_a, oph_b] = both(oph);
    compare("OPH", oph_a, oph_b);
    compare("OPH, optimal", densify(oph_a), densify(oph_b));
    compare("OPH, aligned", aligned(densify(oph_a)), aligned(densify(oph_b)));
    compare("OPH, rotation", densify(oph_a, Densification::kRotation),
            densify(oph_b, Densification::kRotation));

    const auto [a, b] = both(bottom_k);
    compare("bottom-k", a, b);
    table["bottom-k: distinct_count"].add(distinct_count(a), size_of_a);
    table["bottom-k: containment"].add(containment(a, b),
                                       sets.both / size_of_a);
    table["bottom-k: intersection_size"].add(intersection_size(a, b),
                                             sets.both);
    table["bottom-k: difference_size"].add(difference_size(a, b),
                                           size_of_a - sets.both);

    table["rarity"].add(rarity(counted.sketch(joined(sets.a, sets.b)), 2),
                        sets.jaccard());
    table["HyperLogLog: distinct_count"].add(
        distinct_count(hyperloglog.sketch(sets.a)), size_of_a);
    table["UltraLogLog: distinct_count"].add(
        distinct_count(ultraloglog.sketch(sets.a)), size_of_a);
    table["PCSA: distinct_count"].add(distinct_count(pcsa.sketch(sets.a)),
                                      size_of_a);
  }

  FastSketcher fast;
  MinHasher minhash;
  OphSketcher oph;
  BottomKSketcher bottom_k;
  RaritySketcher counted;
  HyperLogLogSketcher hyperloglog;
  UltraLogLogSketcher ultraloglog;
  PcsaSketcher pcsa;
};

// By the name of the case. The cases share a trial's tables, since filling them
// is most of the work.
inline std::map<std::string, CoverageTable> set_coverage(std::size_t huge,
                                                         std::size_t size,
                                                         std::size_t trials) {
  const auto cases = coverage_cases(huge);
  std::map<std::string, CoverageTable> tables;
  for (std::uint64_t seed = 0; seed < trials; ++seed) {
    const Sketchers sketchers(size, seed);
    for (const auto& [name, sets] : cases) {
      sketchers.estimate(sets, tables[name]);
    }
  }
  return tables;
}

}  // namespace tabsketch::accuracy

#endif  // TABSKETCH_BENCH_ACCURACY_COVERAGE_H_
