// The long runs behind docs/accuracy.md. Each line of output is a JSON object
// that sums up the trials of one series of one experiment, at one x.

#include <cstddef>
#include <cstdint>
#include <iostream>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "bench/accuracy/counting.h"
#include "bench/accuracy/coverage.h"
#include "bench/accuracy/minwise.h"
#include "bench/accuracy/similarity.h"
#include "bench/accuracy/sketch_families.h"

namespace tabsketch::accuracy {
namespace {

using Values = std::vector<double>;

void print(std::string_view experiment, std::string_view series, double x,
           const Summary& summary, const Values& values = {}) {
  std::cout << R"({"experiment": ")" << experiment << R"(", "series": ")"
            << series << R"(", "x": )" << x << R"(, "truth": )" << summary.truth
            << R"(, "trials": )" << summary.trials << R"(, "mean": )"
            << summary.mean << R"(, "rmse": )" << summary.rmse
            << R"(, "worst": )" << summary.worst << R"(, "values": [)";
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::cout << (i == 0 ? "" : ",") << values[i];
  }
  std::cout << "]}\n";
}

// With every trial's value, for a plot of their distribution.
void print_all(std::string_view experiment, std::string_view series,
               double truth, const Values& values) {
  print(experiment, series, 0, Summary(values, truth), values);
}

void run_tiny_sets() {
  constexpr std::size_t kTrials = 10000;
  constexpr double kThird = 1.0 / 3;
  const SetPair sets = tiny_pair();
  print_all("tiny", "fast sketch", kThird,
            estimates<FastSketcher>(sets, 128, kTrials));
  print_all("tiny", "MinHash", kThird,
            estimates<MinHasher>(sets, 128, kTrials));
  print_all("tiny", "OPH, optimal densification", kThird,
            dense_oph_estimates(sets, 128, Densification::kOptimal, kTrials));
  print_all("tiny", "OPH, rotation", kThird,
            dense_oph_estimates(sets, 128, Densification::kRotation, kTrials));
}

template <class Hash>
void run_minwise(std::string_view family) {
  std::vector<MinwiseCase> cases = {
      {cube(2, 1), 0x02020202}, {cube(2, 2), 0x02020202},
      {cube(2, 3), 0x02020202}, {cube(2, 4), 0x02020202},
      {cube(3, 4), 0x03030303}, {cube(4, 4), 0x04040404}};
  const std::size_t cubes = cases.size();
  for (const std::uint64_t n : {2, 4, 10, 30, 99, 300}) {
    cases.push_back({interval(1, n + 1), 0});
  }
  const std::vector<Summary> bias = minwise_bias<Hash>(cases, 300000);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    print(i < cubes ? "minwise_cube" : "minwise_interval", family,
          cases[i].set.size(), bias[i]);
  }
}

void run_minhash() {
  constexpr std::size_t kTrials = 2000;
  const SetPair sets = cube_with_noise();
  print_all("minhash", "twisted", 0.5,
            estimates<MinHasher>(sets, 128, kTrials));
  print_all("minhash", "simple", 0.5,
            minhash_estimates_on<SimpleTabulation32>(sets, kTrials));
  print_all("minhash", "multiply-add-shift", 0.5,
            minhash_estimates_on<TopOfProduct>(sets, kTrials));
}

void run_partitions() {
  constexpr std::size_t kOphTrials = 10000;
  const SetPair sets = interval_with_noise();
  print_all("oph", "mixed", 0.5, estimates<OphSketcher>(sets, 128, kOphTrials));
  print_all("oph", "twisted", 0.5,
            oph_estimates_on<TwistedTabulation32>(sets, kOphTrials));
  print_all("oph", "simple", 0.5,
            oph_estimates_on<SimpleTabulation32>(sets, kOphTrials));
  print_all("oph", "multiply-add-shift", 0.5,
            oph_estimates_on<TopOfProduct>(sets, kOphTrials));

  constexpr std::size_t kTrials = 2000;
  const Keys keys = doubled_cube();
  print_all("hll", "mixed", 1,
            count_ratios<HyperLogLogSketcher>(keys, 4096, kTrials));
  print_all("hll", "twisted", 1,
            hyperloglog_ratios_on<TwistedTabulation64>(keys, kTrials));
  print_all("hll", "simple", 1,
            hyperloglog_ratios_on<SimpleTabulation64>(keys, kTrials));
}

// 1,000 trials reach 10^6 keys, 100 of them go on to 10^7, and 10 to `most`.
template <class Sketcher, class Estimator>
void run_counter(std::string_view name, std::size_t size, double most,
                 const Estimator& estimate) {
  std::map<std::uint64_t, Values> ratios;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const double end = seed < 10 ? most : seed < 100 ? 1e7 : 1e6;
    const Keys counts = checkpoints(std::min(end, most), 8);
    count_upwards(Sketcher({size, seed}), counts,
                  [&](std::size_t i, const auto& sketch) {
                    ratios[counts[i]].push_back(estimate(sketch) / counts[i]);
                  });
  }
  for (const auto& [count, values] : ratios) {
    print("counting", name, count, Summary(values, 1));
  }
}

void run_counters() {
  const auto ours = [](const auto& s) { return distinct_count(s).value; };
  run_counter<HyperLogLogSketcher>("HyperLogLog", 4096, 1e9, ours);
  run_counter<HyperLogLogSketcher>("HyperLogLog, original estimator", 4096, 1e5,
                                   original_estimate);
  run_counter<UltraLogLogSketcher>("UltraLogLog", 4096, 1e7, ours);
  run_counter<PcsaSketcher>("PCSA", 1024, 1e7, ours);
  run_counter<BottomKSketcher>("bottom-k", 1024, 1e7, ours);
}

void run_families() {
  constexpr std::size_t kTrials = 2000;
  for (const SketchFamily& family : kSketchFamilies) {
    const auto fast = fast_estimates_on(
        family, {tiny_pair(), cube_with_noise(), interval_with_noise()}, 128,
        32, kTrials);
    print_all("family_tiny", family.name, 1.0 / 3, fast[0]);
    print_all("family_cube", family.name, 0.5, fast[1]);
    print_all("family_interval", family.name, 0.5, fast[2]);
    print_all("family_hll", family.name, 1,
              count_ratios_on(family, doubled_cube(), kTrials / 2));
    print_all("family_b_bit", family.name, 0.25,
              fast_estimates_on(family, {dealt_cube()}, 64, 1, kTrials)[0]);
  }
}

void run_coverage() {
  for (const auto& [name, table] : set_coverage(100000, 128, 2000)) {
    for (const auto& [estimator, coverage] : table) {
      Values covered(coverage.covered, 1);
      covered.resize(coverage.trials);
      print("coverage: " + name, estimator, 0, Summary(covered, 1));
    }
  }
}

void run_all() {
  run_tiny_sets();
  run_minwise<TwistedTabulation32>("twisted");
  run_minwise<MixedTabulation32>("mixed");
  run_minwise<TornadoTabulation32>("tornado");
  run_minwise<PermutationTabulation32>("permutation");
  run_minwise<SimpleTabulation32>("simple");
  run_minwise<TopOfProduct>("multiply-add-shift");
  run_minhash();
  run_partitions();
  run_counters();
  run_families();
  run_coverage();
}

}  // namespace
}  // namespace tabsketch::accuracy

int main() {
  std::cout.precision(10);
  tabsketch::accuracy::run_all();
  return std::cout.flush() ? 0 : 1;
}
