// The `report` command: is the library right on this CPU, and how fast?

#ifndef TABSKETCH_TOOLS_REPORT_REPORT_H_
#define TABSKETCH_TOOLS_REPORT_REPORT_H_

#include <ostream>
#include <span>

#include "tools/report/timings.h"
#include "tools/verify/commands.h"

namespace tabsketch::bench {

// Verifies, times the tasks if that passed, and prints Markdown or JSON.
// Returns the exit status.
int run_report(bool json, std::ostream& out);

int print_report(const verify::Verdict& verdict,
                 std::span<const Timing> timings, bool json, std::ostream& out);

}  // namespace tabsketch::bench

#endif  // TABSKETCH_TOOLS_REPORT_REPORT_H_
