// What users call, on each hash family, beside the scalar reference: the rows
// of `tabsketch report`. The benchmarks have them as the cases report/*.

#ifndef TABSKETCH_TOOLS_REPORT_TASKS_H_
#define TABSKETCH_TOOLS_REPORT_TASKS_H_

#include <array>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "tabsketch/hash_family.h"
#include "tools/report/work.h"

namespace tabsketch::bench {

inline constexpr std::array kReportedFamilies = {
    HashFamily::kMixedTabulation, HashFamily::kAes, HashFamily::kAesCmac,
    HashFamily::kMixedTabulation16, HashFamily::kReadyMade};

struct Task {
  struct Side {
    std::size_t items;  // In one call of the work.
    std::function<Work(HashFamily)> prepare;
  };

  std::string name;   // For programs, such as "fast_sketch/200".
  std::string title;  // For people.
  std::string item;   // "key", "row", "string" or "byte".
  Side library;
  Side reference;
  std::vector<HashFamily> families = {kReportedFamilies.begin(),
                                      kReportedFamilies.end()};
};

std::vector<Task> all_tasks();

}  // namespace tabsketch::bench

#endif  // TABSKETCH_TOOLS_REPORT_TASKS_H_
