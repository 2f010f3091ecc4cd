// Runs the cases under Google Benchmark's flags: --benchmark_list_tests,
// --benchmark_filter=REGEX and so on. bench/run.sh makes tables of its output.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <exception>
#include <iostream>
#include <memory>
#include <optional>

#include "bench/harness/cases.h"
#include "tabsketch/cpu.h"

namespace tabsketch::bench {
namespace {

class Runner {
 public:
  explicit Runner(Case measured) : case_(std::move(measured)) {}

  void run(benchmark::State& state) {
    if (case_.prepare) {
      time(state);
    } else {
      while (state.KeepRunning()) continue;
    }
    if (!counters_) counters_ = case_.count ? case_.count() : Counters();
    for (const auto& [name, value] : *counters_) state.counters[name] = value;
  }

 private:
  // An iteration is one burst of calls.
  void time(benchmark::State& state) {
    if (!watch_) watch_.emplace(case_.prepare());
    Stopwatch& watch = *watch_;
    watch.nanoseconds_per_call();  // Warms the caches.
    std::vector<double> times;
    for ([[maybe_unused]] auto iteration : state) {
      times.push_back(watch.nanoseconds_per_call());
    }
    std::ranges::sort(times);
    const auto items = static_cast<double>(case_.items);
    state.counters["best_ns"] = times.front() / items;
    state.counters["median_ns"] = times[times.size() / 2] / items;
  }

  Case case_;
  std::optional<Stopwatch> watch_;
  std::optional<Counters> counters_;
};

void register_case(const Case& measured) {
  auto* registered = benchmark::RegisterBenchmark(
      measured.name.c_str(),
      [runner = std::make_shared<Runner>(measured)](benchmark::State& state) {
        runner->run(state);
      });
  if (measured.prepare) {
    registered->UseRealTime();
  } else {
    registered->Iterations(1);
  }
}

void describe_machine() {
  benchmark::AddCustomContext("cpu", cpu_name());
  benchmark::AddCustomContext("target", active_target());
#ifdef __clang__
  benchmark::AddCustomContext("compiler", "Clang " __clang_version__);
#else
  benchmark::AddCustomContext("compiler", "GCC " __VERSION__);
#endif
}

}  // namespace
}  // namespace tabsketch::bench

int main(int argc, char** argv) try {
  namespace bench = tabsketch::bench;
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  bench::describe_machine();
  for (const bench::Case& each : bench::all_cases()) bench::register_case(each);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "tabsketch_bench: " << error.what() << '\n';
  return 1;
}
