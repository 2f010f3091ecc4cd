#include <benchmark/benchmark.h>
#include <getopt.h>

#include <fstream>
#include <iostream>
#include <sstream>
#include <stdexcept>

#include "bench/reports.h"
#include "bench/timings.h"
#include "tabsketch/cpu.h"

namespace tabsketch::bench {
namespace {

void print_usage() {
  std::cout << R"(usage: tabsketch_bench [--quick] REPORT...
  --ratios       our speed against the baselines, with floors and targets
  --kernels      every strategy of every kernel, and the one chosen
  --latency      building a sketcher, the first call, and tiny batches
  --update FILE  rewrite the tables of docs/performance.md
  --quick        fewer rows and repetitions
With no report, it runs the cases as Google Benchmark does, under that library's
flags: --benchmark_list_tests, --benchmark_filter=REGEX and so on.
)";
}

// The floors again, as on a CPU that has nothing beyond AVX2.
std::string report_avx2_ratios(int repetitions) {
  const std::string target = active_target();
  if (!target.starts_with("avx512")) return "Not run: this needs AVX-512.\n";
  force_variant("avx2");
  std::string table = report_ratios(Rows::kFloors, repetitions);
  force_variant(target);
  return table;
}

// Replaces what stands between <!-- NAME --> and the next <!-- end -->.
void update_document(const std::string& path, int repetitions) {
  std::ifstream in(path);
  if (!in) throw std::runtime_error("cannot read " + path);
  std::string text = (std::ostringstream() << in.rdbuf()).str();
  const auto replace = [&](const std::string& name, const auto& report) {
    const std::string mark = "<!-- " + name + " -->\n";
    const std::size_t begin = text.find(mark);
    const std::size_t end = text.find("<!-- end -->", begin);
    if (end == std::string::npos) {
      throw std::runtime_error(path + " has no place for the table " + name);
    }
    text.replace(begin, end - begin, mark + report(repetitions));
  };
  replace("machine", report_machine);
  replace("floors", [](int n) { return report_ratios(Rows::kFloors, n); });
  replace("others", [](int n) { return report_ratios(Rows::kOthers, n); });
  replace("kernels", report_kernels);
  replace("latency", report_latency);
  replace("avx2", report_avx2_ratios);
  if (!(std::ofstream(path) << text << std::flush)) {
    throw std::runtime_error("cannot write " + path);
  }
}

int run_reports(int argc, char** argv) {
  constexpr option kOptions[] = {{"ratios", no_argument, nullptr, 'r'},
                                 {"kernels", no_argument, nullptr, 'k'},
                                 {"latency", no_argument, nullptr, 'l'},
                                 {"update", required_argument, nullptr, 'u'},
                                 {"quick", no_argument, nullptr, 'q'},
                                 {}};
  std::string chosen;
  std::string path;
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread.
  for (int c; (c = getopt_long(argc, argv, "", kOptions, nullptr)) != -1;) {
    chosen += static_cast<char>(c);
    if (c == 'u') path = optarg;
  }
  const auto has = [&](char c) { return chosen.find(c) != std::string::npos; };
  if (has('?') || optind < argc || chosen == "q") {
    std::cerr << "Try tabsketch_bench --help.\n";
    return 2;
  }
  if (chosen.empty()) {
    for (const Case& timed : all_cases()) register_case(timed);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
  }

  const int repetitions = has('q') ? 20 : 100;
  if (has('r')) {
    const Rows rows = has('q') ? Rows::kHeadline : Rows::kFloors;
    std::cout << cpu_name() << "; target " << active_target()
              << "\nTimes are per key. A ratio above 1 is in our favour.\n\n"
              << report_ratios(rows, repetitions) << std::flush;
    if (!has('q'))
      std::cout << '\n' << report_ratios(Rows::kOthers, repetitions);
  }
  if (has('k')) std::cout << '\n' << report_kernels(repetitions);
  if (has('l')) std::cout << '\n' << report_latency(repetitions);
  if (has('u')) update_document(path, repetitions);
  return 0;
}

}  // namespace
}  // namespace tabsketch::bench

int main(int argc, char** argv) try {
  // Interleaved, so that drift in the machine's speed reaches all cases alike.
  std::string interleave = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> arguments(argv, argv + argc + 1);
  arguments.insert(arguments.begin() + 1, interleave.data());
  ++argc;
  benchmark::Initialize(&argc, arguments.data(), tabsketch::bench::print_usage);
  return tabsketch::bench::run_reports(argc, arguments.data());
} catch (const std::exception& error) {
  std::cerr << "tabsketch_bench: " << error.what() << '\n';
  return 1;
}
