// Checks that the libraries beneath ours behave as it expects.

#ifndef TABSKETCH_TOOLS_VERIFY_ENVIRONMENT_H_
#define TABSKETCH_TOOLS_VERIFY_ENVIRONMENT_H_

#include "dispatch/cpu.h"
#include "tools/verify/findings.h"

namespace tabsketch::verify {

// That every character gives the keys that it has under Unicode 15.0.
void check_unicode(Findings& findings);

// That cpu_features saw all that the CPU reports. If not, fast kernels go
// unused.
void check_cpu_detection(const internal::Cpu& cpu, Findings& findings);

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_ENVIRONMENT_H_
