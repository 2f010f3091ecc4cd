// Runs the cases under Google Benchmark's flags: --benchmark_list_tests,
// --benchmark_filter=REGEX and so on. bench/run.sh makes tables of its output.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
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
  static constexpr double kBurstNanoseconds = 20000;

  // An iteration is a burst of calls, short enough to fall between the bursts
  // of whatever shares the core.
  void time(benchmark::State& state) {
    if (!work_) {
      work_ = case_.prepare();
      work_();
      while (std::min({burst(), burst(), burst()}) < kBurstNanoseconds) {
        calls_ *= 2;
      }
    }
    burst();  // Warms the caches.
    std::vector<double> times;
    for ([[maybe_unused]] auto iteration : state) times.push_back(burst());
    std::ranges::sort(times);
    const auto items = static_cast<double>(calls_ * case_.items);
    state.counters["best_ns"] = times.front() / items;
    state.counters["median_ns"] = times[times.size() / 2] / items;
  }

  double burst() {
    const auto start = std::chrono::steady_clock::now();
    for (std::size_t i = 0; i < calls_; ++i) work_();
    const auto time = std::chrono::steady_clock::now() - start;
    return std::chrono::duration<double, std::nano>(time).count();
  }

  Case case_;
  Work work_;
  std::size_t calls_ = 1;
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
