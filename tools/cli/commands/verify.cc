#include <iostream>

#include "tools/cli/commands/commands.h"
#include "tools/verify/commands.h"

namespace tabsketch::cli {

int run_cpu(const Options& options) {
  return verify::run_cpu({.json = options.json}, std::cout);
}

int run_verify(const Options& options) {
  return verify::run_verify(
      {options.seed.value_or(0), options.seconds, options.json}, std::cout);
}

}  // namespace tabsketch::cli
