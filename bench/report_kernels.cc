#include <algorithm>

#include "bench/kernel_cases.h"
#include "bench/reports.h"
#include "bench/table.h"
#include "bench/timings.h"
#include "dispatch/override.h"

namespace tabsketch::bench {

std::string report_kernels(int repetitions) {
  const auto target = internal::target_under(internal::current_override());
  const auto strategies = internal::strategies_on(target);
  std::vector<verify::Subject> subjects = verify::all_subjects();
  std::vector<std::string> groups;
  for (verify::Subject& subject : subjects) {
    std::erase_if(subject.variants, [target](const verify::Variant& variant) {
      return variant.target != target;
    });
    for (const verify::Variant& variant : subject.variants) {
      groups.push_back(case_name(subject, variant));
    }
  }
  const Timings times(groups, repetitions);

  Table::Cells heading = {"kernel"};
  for (const auto strategy : strategies)
    heading.emplace_back(name_of(strategy));
  heading.insert(heading.end(), {"chosen", "fastest / chosen"});
  Table table(heading);
  for (const verify::Subject& subject : subjects) {
    Table::Cells cells(heading.size());
    cells.front() = subject.name;
    const double fastest = times["kernel/" + subject.name].best;
    for (const verify::Variant& variant : subject.variants) {
      const double time = times[case_name(subject, variant)].best;
      const auto column = std::ranges::find(strategies, variant.strategy);
      cells[1 + (column - strategies.begin())] = fixed(time);
      if (variant.function == workload_of(subject).dispatched()) {
        cells[cells.size() - 2] = name_of(variant.strategy);
        cells.back() = fixed(fastest / time);
      }
    }
    table.add(cells);
  }
  return table.text();
}

}  // namespace tabsketch::bench
