// Gathers win on some CPUs and lose badly on others, and microcode updates
// change the answer. So a target's strategies are timed where they will run.

#ifndef TABSKETCH_DISPATCH_TIMED_CHOICE_H_
#define TABSKETCH_DISPATCH_TIMED_CHOICE_H_

#include <bitset>
#include <cstddef>
#include <functional>
#include <optional>

#include "kernels/variant.h"

namespace tabsketch::internal {

using StrategySet = std::bitset<kStrategies.size()>;

inline constexpr std::size_t kTrialKeys = 1024;

// Runs a strategy once. Each buffer has room for kTrialKeys values of up to 64
// bits; those of `in` are random, and those of `out` all ones.
using Trial = std::function<void(Strategy, const void* in, void* out)>;

// The forced strategy if it is offered, or else the fastest offered one. Stops
// timing within 2 ms, unless a single trial takes longer than half of that.
Strategy choose_strategy(StrategySet offered, std::optional<Strategy> forced,
                         const Trial& trial);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_DISPATCH_TIMED_CHOICE_H_
