// What the user has forced, by the environment or by force_variant().

#ifndef TABSKETCH_DISPATCH_OVERRIDE_H_
#define TABSKETCH_DISPATCH_OVERRIDE_H_

#include <mutex>
#include <optional>
#include <vector>

#include "kernels/variant.h"

namespace tabsketch::internal {

struct Override {
  std::optional<Target> target;
  std::optional<Strategy> strategy;
};

// Held while the override changes, and while a kernel is chosen under it.
std::recursive_mutex& dispatch_mutex();

// Throws InvalidArgument if the environment's is invalid and was not replaced.
Override current_override();

// Every kernel is chosen again on its next use.
void set_override(const Override& forced);

// The forced target, or else the best usable one.
Target target_under(const Override& forced);

// Those that at least one kernel offers on a target that was built.
std::vector<Strategy> strategies_on(Target target);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_DISPATCH_OVERRIDE_H_
