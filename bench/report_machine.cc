#include "bench/reports.h"
#include "bench/table.h"
#include "bench/timings.h"
#include "tabsketch/cpu.h"

namespace tabsketch::bench {

std::string report_machine(int repetitions) {
#ifdef __clang__
  const std::string compiler = "Clang " __clang_version__;
#else
  const std::string compiler = "GCC " __VERSION__;
#endif
  const Timings times({"limit"}, repetitions);
  Table table({"limit", "best ns", "median ns"});
  for (const auto& [name, meaning] :
       {std::pair{"limit/load", "a load from the first-level cache"},
        {"limit/line", "a random line from the second-level cache"},
        {"limit/instruction", "an instruction that does nothing"}}) {
    table.add(
        {meaning, fixed(times[name].best, 3), fixed(times[name].median, 3)});
  }
  return cpu_name() + "; target " + active_target() + "; " + compiler +
         ".\n\n" + table.text();
}

}  // namespace tabsketch::bench
