#include "dispatch/timed_choice.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <vector>

#include "dispatch/cpu.h"

namespace tabsketch::internal {
namespace {

using TrialClock = std::chrono::steady_clock;

bool is_offered(StrategySet offered, Strategy strategy) {
  return offered[static_cast<std::size_t>(strategy)];
}

Strategy prior_strategy(StrategySet offered) {
  if (this_cpu().quick_gathers && is_offered(offered, Strategy::kGather)) {
    return Strategy::kGather;
  }
  for (const Strategy strategy :
       {Strategy::kVaes, Strategy::kAes, Strategy::kVector, Strategy::kRows}) {
    if (is_offered(offered, strategy)) return strategy;
  }
  return Strategy::kScalar;
}

// Others must beat the prior clearly.
TrialClock::duration favoured(TrialClock::duration time) {
  return time - time / 32;
}

class Stopwatch {
 public:
  explicit Stopwatch(const Trial& trial)
      : trial_(trial), in_(kTrialKeys), out_(kTrialKeys) {
    std::uint64_t state = 0;
    for (std::uint64_t& word : in_) {
      state = state * 6364136223846793005 + 1442695040888963407;
      word = state ^ state >> 32;
    }
  }

  TrialClock::duration time(Strategy strategy) {
    std::ranges::fill(out_, ~std::uint64_t{0});
    const auto start = TrialClock::now();
    trial_(strategy, in_.data(), out_.data());
    return TrialClock::now() - start;
  }

 private:
  const Trial& trial_;
  std::vector<std::uint64_t> in_;
  std::vector<std::uint64_t> out_;
};

}  // namespace

Strategy choose_strategy(StrategySet offered, std::optional<Strategy> forced,
                         const Trial& trial) {
  if (forced && is_offered(offered, *forced)) return *forced;
  const Strategy prior = prior_strategy(offered);
  if (offered.count() == 1) return prior;

  // The least of several runs drops cold caches and interruptions. The 512-bit
  // strategies run last and in one stretch each, as they would in use.
  constexpr int kRuns = 12;
  constexpr std::chrono::microseconds kWarmUp(60);
  const auto deadline = TrialClock::now() + std::chrono::milliseconds(1);
  const auto share = std::chrono::microseconds(900 / offered.count());
  Stopwatch stopwatch(trial);
  Strategy best = prior;
  auto best_time = TrialClock::duration::max();
  for (const Strategy strategy : kStrategies) {
    if (!is_offered(offered, strategy)) continue;
    const auto start = TrialClock::now();
    if (start > deadline) return prior;  // Interrupted, or emulated.
    auto least = stopwatch.time(strategy);
    for (int run = 1; run < kRuns && TrialClock::now() < start + share; ++run) {
      least = std::min(least, stopwatch.time(strategy));
      // One that is far behind when it has warmed up will not win.
      if (run >= 2 && least / 2 > best_time &&
          TrialClock::now() > start + kWarmUp) {
        break;
      }
    }
    if (strategy == prior) least = favoured(least);
    if (least < best_time) {
      best = strategy;
      best_time = least;
    }
  }

  // A prior that lost runs again. Its turn may have met a change of clock, or a
  // burst on the core's other thread.
  const auto end = TrialClock::now() + share / 2;
  while (best != prior && TrialClock::now() < end) {
    if (favoured(stopwatch.time(prior)) < best_time) best = prior;
  }
  return best;
}

}  // namespace tabsketch::internal
