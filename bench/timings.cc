#include "bench/timings.h"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <limits>
#include <memory>
#include <stdexcept>

namespace tabsketch::bench {
namespace {

// An iteration is a burst of calls, short enough to fall between the bursts of
// whatever shares the core.
class Runner {
 public:
  explicit Runner(Case timed) : case_(std::move(timed)) {}

  void run(benchmark::State& state) {
    if (!work_) {
      work_ = case_.prepare();
      work_();
      while (std::min({burst(), burst(), burst()}) < kBurstNanoseconds)
        calls_ *= 2;
    }
    burst();  // Warms the caches.
    std::vector<double> times;
    for ([[maybe_unused]] auto iteration : state) times.push_back(burst());
    std::ranges::sort(times);
    const auto items = static_cast<double>(calls_ * case_.items);
    state.counters["best_ns"] = times.front() / items;
    state.counters["median_ns"] = times[times.size() / 2] / items;
  }

 private:
  static constexpr double kBurstNanoseconds = 20000;

  double burst() {
    const auto start = std::chrono::steady_clock::now();
    for (std::size_t i = 0; i < calls_; ++i) work_();
    const auto time = std::chrono::steady_clock::now() - start;
    return std::chrono::duration<double, std::nano>(time).count();
  }

  Case case_;
  Work work_;
  std::size_t calls_ = 1;
};

class Collector : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      times[run.run_name.function_name].push_back(
          {run.counters.at("best_ns"), run.counters.at("median_ns")});
    }
  }

  std::map<std::string, std::vector<Timings::Time>> times;
};

bool is_in_group(const std::string& name, const std::string& group) {
  return name == group || name.starts_with(group + '/');
}

}  // namespace

void register_case(const Case& timed, int repetitions) {
  auto* registered = benchmark::RegisterBenchmark(
      timed.name.c_str(), [runner = std::make_shared<Runner>(timed)](
                              benchmark::State& state) { runner->run(state); });
  registered->UseRealTime();
  // Long enough for the clock to recover from another case's 512-bit code.
  if (repetitions > 0) registered->MinTime(0.002)->Repetitions(repetitions);
}

Timings::Timings(const std::vector<std::string>& groups, int repetitions) {
  for (const Case& timed : all_cases()) {
    if (std::ranges::any_of(groups, [&](const std::string& group) {
          return is_in_group(timed.name, group);
        })) {
      register_case(timed, repetitions);
    }
  }
  Collector collector;
  benchmark::RunSpecifiedBenchmarks(&collector);
  benchmark::ClearRegisteredBenchmarks();
  for (auto& [name, times] : collector.times) {
    std::ranges::sort(times, {}, &Time::median);
    times_[name] = {std::ranges::min(times, {}, &Time::best).best,
                    times[times.size() / 2].median};
  }
}

Timings::Time Timings::operator[](const std::string& group) const {
  constexpr double kNone = std::numeric_limits<double>::infinity();
  Time least = {kNone, kNone};
  for (const auto& [name, time] : times_) {
    if (!is_in_group(name, group)) continue;
    least = {std::min(least.best, time.best),
             std::min(least.median, time.median)};
  }
  if (least.best == kNone) throw std::runtime_error(group + " was not timed");
  return least;
}

}  // namespace tabsketch::bench
