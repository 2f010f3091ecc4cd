#ifndef TABSKETCH_BENCH_TIMINGS_H_
#define TABSKETCH_BENCH_TIMINGS_H_

#include <map>
#include <string>
#include <vector>

#include "bench/cases.h"

namespace tabsketch::bench {

// Registers the case with Google Benchmark; with the flags' defaults if
// repetitions is 0.
void register_case(const Case& timed, int repetitions = 0);

// Nanoseconds per item, from short repetitions in random order. Neighbours on
// the machine only ever add time, so the best repetition is the steady figure.
class Timings {
 public:
  struct Time {
    double best;
    double median;
  };

  // A group is the case of that name, and those under its name and a slash.
  Timings(const std::vector<std::string>& groups, int repetitions);

  // The least of a group's cases. Throws if it has none.
  Time operator[](const std::string& group) const;

 private:
  std::map<std::string, Time> times_;
};

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_TIMINGS_H_
