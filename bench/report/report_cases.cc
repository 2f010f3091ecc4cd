// The rows of `tabsketch report`, to time at greater length.

#include "bench/harness/cases.h"
#include "tools/report/tasks.h"

namespace tabsketch::bench {
namespace {

const Register kReportCases([](std::vector<Case>& cases) {
  for (const Task& task : all_tasks()) {
    for (const HashFamily family : task.families) {
      const auto add = [&](const std::string& group, const Task::Side& side) {
        const auto number = static_cast<std::size_t>(family);
        cases.push_back(
            {group + task.name + "/" +
                 std::string(hash_family_names()[number].short_name),
             side.items, [=] { return side.prepare(family); }});
      };
      add("report/", task.library);
      add("report_reference/", task.reference);
    }
  }
});

}  // namespace
}  // namespace tabsketch::bench
