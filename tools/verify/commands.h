// The `verify` and `cpu` commands. Each returns the exit status.

#ifndef TABSKETCH_TOOLS_VERIFY_COMMANDS_H_
#define TABSKETCH_TOOLS_VERIFY_COMMANDS_H_

#include <cstdint>
#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "tools/verify/subject.h"

namespace tabsketch::verify {

struct Options {
  std::uint64_t seed = 0;
  double seconds = 0;  // Go on with further seeds for this long.
  bool json = false;
};

struct Verdict {
  bool ok = false;
  std::vector<std::string> targets = {};
  std::vector<std::string> variants = {};
  std::vector<std::string> failures = {};
  std::uint64_t cases = 0;
  std::uint64_t last_seed = 0;
};

// Checks the forced target, or else every usable one.
Verdict check(const Options& options, std::span<const Subject> subjects);

int run_verify(const Options& options, std::ostream& out);
int run_verify(const Options& options, std::span<const Subject> subjects,
               std::ostream& out);

int run_cpu(const Options& options, std::ostream& out);

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_COMMANDS_H_
