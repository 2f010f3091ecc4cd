// Each of these times its cases, interleaved, on the active target, and returns
// Markdown.

#ifndef TABSKETCH_BENCH_REPORTS_H_
#define TABSKETCH_BENCH_REPORTS_H_

#include <cstdint>
#include <string>

namespace tabsketch::bench {

enum class Rows : std::uint8_t {
  kHeadline,  // A few of those that have a floor.
  kFloors,    // All that have one.
  kOthers,    // Those that have none.
};

// Ours against the baselines, and against the core's limit.
std::string report_ratios(Rows rows, int repetitions);

// Every kernel's strategies, and what dispatch loses to the fastest.
std::string report_kernels(int repetitions);

std::string report_latency(int repetitions);

// The CPU, the compiler and the core's limits.
std::string report_machine(int repetitions);

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_REPORTS_H_
