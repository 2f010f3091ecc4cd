// Which variant of a kernel runs. After the first call, dispatch is one load
// and an indirect call.

#ifndef TABSKETCH_DISPATCH_DISPATCH_H_
#define TABSKETCH_DISPATCH_DISPATCH_H_

#include <atomic>
#include <cstddef>

#include "dispatch/cpu.h"
#include "dispatch/override.h"
#include "dispatch/timed_choice.h"
#include "kernels/registry.h"

namespace tabsketch::internal {

// Null until the kernel's first use. It points to code, so relaxed access does.
template <class Kernel>
inline std::atomic<KernelFunction<Kernel>> chosen_function;

template <class Kernel>
[[gnu::noinline, gnu::cold]] KernelFunction<Kernel> choose_function(
    const typename Kernel::Tables& tables) {
  const std::lock_guard lock(dispatch_mutex());
  if (const auto chosen = chosen_function<Kernel>.load()) return chosen;

  const Override forced = current_override();
  const Strategies<Kernel>& variants =
      variants_of<Kernel>(target_under(forced));
  StrategySet offered;
  for (std::size_t i = 0; i < offered.size(); ++i) {
    offered[i] = variants[kStrategies[i]] != nullptr &&
                 this_cpu().allows(kStrategies[i]);
  }
  const Strategy strategy = choose_strategy(
      offered, forced.strategy, [&](Strategy trial, const void* in, void* out) {
        const auto run = [&](const typename Kernel::Tables& timed) {
          variants[trial](timed, static_cast<const typename Kernel::In*>(in),
                          kTrialKeys, static_cast<typename Kernel::Out*>(out));
        };
        if constexpr (requires { Kernel::for_timing(tables); }) {
          run(Kernel::for_timing(tables));
        } else {
          run(tables);
        }
      });
  chosen_function<Kernel> = variants[strategy];
  return variants[strategy];
}

template <class Kernel>
KernelFunction<Kernel> function_for(const typename Kernel::Tables& tables) {
  const auto chosen = chosen_function<Kernel>.load(std::memory_order_relaxed);
  return chosen != nullptr ? chosen : choose_function<Kernel>(tables);
}

// Throws, before `out` changes, if the environment forces an invalid variant.
template <class Kernel>
std::size_t dispatch(const typename Kernel::Tables& tables,
                     const typename Kernel::In* in, std::size_t count,
                     typename Kernel::Out* out) {
  return function_for<Kernel>(tables)(tables, in, count, out);
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_DISPATCH_DISPATCH_H_
