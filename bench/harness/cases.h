// Named pieces of work, each of which becomes a Google Benchmark. Any file
// named *_cases.cc adds some, and the reports.py beside it makes the tables.

#ifndef TABSKETCH_BENCH_HARNESS_CASES_H_
#define TABSKETCH_BENCH_HARNESS_CASES_H_

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "tools/report/work.h"

namespace tabsketch::bench {

using Counters = std::map<std::string, double>;

struct Case {
  std::string name;
  // What one call of the work counts as: keys, usually.
  std::size_t items;
  // Runs once, untimed, and only if the case is selected. A case without it is
  // not timed.
  std::function<Work()> prepare;
  // Figures that are counted and not timed. Runs once, after any first call.
  std::function<Counters()> count = {};
};

// The case `name`/`size`.
inline std::string sized(const std::string& name, std::size_t size) {
  return name + "/" + std::to_string(size);
}

// At namespace scope, has all_cases() call a function that adds a file's cases.
struct Register {
  using AddCases = void (*)(std::vector<Case>&);

  explicit Register(AddCases add) { all().push_back(add); }

  static std::vector<AddCases>& all() {
    static std::vector<AddCases> functions;
    return functions;
  }
};

// The cases of the active target.
inline std::vector<Case> all_cases() {
  std::vector<Case> cases;
  for (const auto add : Register::all()) add(cases);
  return cases;
}

template <class Key>
std::string bits_of() {
  return std::to_string(8 * sizeof(Key));
}

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_HARNESS_CASES_H_
