// Which CPU this is.

#ifndef TABSKETCH_DISPATCH_CPU_H_
#define TABSKETCH_DISPATCH_CPU_H_

#include <string>
#include <vector>

#include "kernels/variant.h"

namespace tabsketch::internal {

struct Cpu {
  std::string name;
  // Those that were built and that both the CPU and the OS support, best first.
  std::vector<Target> targets;
  // Whether its model is known for quick gathers: the prior of a timed choice.
  bool quick_gathers = false;
  // Instructions that no target implies.
  bool has_aes = false;
  bool has_vaes = false;
  // The features that the CPU reports and cpu_features denies. They go unused.
  std::string disputed = {};

  // Whether it can run a strategy that one of its targets offers.
  bool allows(Strategy strategy) const {
    return (strategy != Strategy::kAes || has_aes) &&
           (strategy != Strategy::kVaes || has_vaes);
  }
};

const Cpu& this_cpu();

}  // namespace tabsketch::internal

#endif  // TABSKETCH_DISPATCH_CPU_H_
