// The times of the tasks, and the hash family that they speak for.

#ifndef TABSKETCH_TOOLS_REPORT_TIMINGS_H_
#define TABSKETCH_TOOLS_REPORT_TIMINGS_H_

#include <chrono>
#include <map>
#include <span>
#include <string>

#include "tools/report/tasks.h"

namespace tabsketch::bench {

struct Timing {
  // The best nanoseconds per item.
  struct Times {
    double library = 0;
    double reference = 0;
  };

  std::string name;
  std::string title;
  std::string item;
  std::map<HashFamily, Times> families;
};

// The families and their references take turns, so that a drift in the machine
// reaches all alike. Each has at least one turn.
Timing time_task(const Task& task, std::chrono::milliseconds duration);

struct Advice {
  // A guarantee is worth this much more time.
  static constexpr double kMostTime = 1.25;

  HashFamily family;
  // The time of aes-cmac over the default's: a geometric mean over the tasks
  // that have both.
  double time_of_aes_cmac;
};

Advice advise(std::span<const Timing> timings);

}  // namespace tabsketch::bench

#endif  // TABSKETCH_TOOLS_REPORT_TIMINGS_H_
