#include "tools/report/timings.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace tabsketch::bench {

Timing time_task(const Task& task, std::chrono::milliseconds duration) {
  using Clock = std::chrono::steady_clock;
  // Long enough to refill the caches, and for the clock speed to recover from
  // another's 512-bit code.
  constexpr auto kTurn = std::chrono::milliseconds(3);

  struct Runner {
    Stopwatch watch;
    double items;
    double* best;
  };
  Timing timing = {task.name, task.title, task.item, {}};
  std::vector<Runner> runners;
  for (const HashFamily family : task.families) {
    const auto add = [&](const Task::Side& side, double& best) {
      best = std::numeric_limits<double>::infinity();
      runners.push_back({Stopwatch(side.prepare(family)),
                         static_cast<double>(side.items), &best});
    };
    add(task.library, timing.families[family].library);
    add(task.reference, timing.families[family].reference);
  }
  const auto end = Clock::now() + duration;
  do {
    for (auto& [watch, items, best] : runners) {
      const auto end_of_turn = Clock::now() + kTurn;
      do {
        *best = std::min(*best, watch.nanoseconds_per_call() / items);
      } while (Clock::now() < end_of_turn);
    }
  } while (Clock::now() < end);
  return timing;
}

Advice advise(std::span<const Timing> timings) {
  double sum = 0;
  double count = 0;
  for (const Timing& timing : timings) {
    if (!timing.families.contains(HashFamily::kAesCmac)) continue;
    sum += std::log(timing.families.at(HashFamily::kAesCmac).library /
                    timing.families.at(HashFamily::kMixedTabulation).library);
    ++count;
  }
  const double time = std::exp(sum / count);
  return {time <= Advice::kMostTime ? HashFamily::kAesCmac
                                    : HashFamily::kMixedTabulation,
          time};
}

}  // namespace tabsketch::bench
