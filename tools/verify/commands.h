// The `verify` and `cpu` commands. Each returns the exit status.

#ifndef TABSKETCH_TOOLS_VERIFY_COMMANDS_H_
#define TABSKETCH_TOOLS_VERIFY_COMMANDS_H_

#include <cstdint>
#include <ostream>
#include <span>

#include "tools/verify/subject.h"

namespace tabsketch::verify {

struct Options {
  std::uint64_t seed = 0;
  double seconds = 0;  // Go on with further seeds for this long.
  bool json = false;
};

// Checks the forced target, or else every usable one.
int run_verify(const Options& options, std::ostream& out);
int run_verify(const Options& options, std::span<const Subject> subjects,
               std::ostream& out);

int run_cpu(const Options& options, std::ostream& out);

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_COMMANDS_H_
