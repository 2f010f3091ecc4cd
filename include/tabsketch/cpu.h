// Which code runs on this CPU. A variant of a kernel is a target (an
// instruction set) and a strategy (a way to look up tables). All variants give
// the same bits, so nothing here changes a result. Every call is thread-safe.
//
// By default the best usable target runs, and its strategies are timed for at
// most 2 ms on a kernel's first use. The environment variables
// TABSKETCH_TARGET and TABSKETCH_STRATEGY act as a call to force_variant(); if
// they are invalid, the first call that needs a kernel throws InvalidArgument.

#ifndef TABSKETCH_CPU_H_
#define TABSKETCH_CPU_H_

#include <string>
#include <string_view>
#include <vector>

namespace tabsketch {

// The processor's name and model, for reports.
std::string cpu_name();

// The targets that this build can run here, best first. They are among
// "avx512-vbmi", "avx512", "avx2", "neon", "sve" and, always last, "portable".
std::vector<std::string> usable_targets();

// The target that calls now run on.
std::string active_target();

// The strategies of a usable target, among "scalar", "gather", "rows",
// "permute" and "vector", and "aes" and "vaes" if the CPU has them.
std::vector<std::string> strategies_of(std::string_view target);

// Forces a target, a strategy or both, for the whole process; an empty name
// leaves that choice automatic. A kernel that lacks the strategy keeps its own
// choice. Throws InvalidArgument, listing the valid names, if one is unknown or
// cannot run here.
void force_variant(std::string_view target, std::string_view strategy = {});

}  // namespace tabsketch

#endif  // TABSKETCH_CPU_H_
