#include "dispatch/override.h"

#ifndef _WIN32
#include <pthread.h>
#endif

#include <algorithm>
#include <cstdlib>
#include <new>
#include <string>

#include "dispatch/cpu.h"
#include "dispatch/dispatch.h"
#include "tabsketch/cpu.h"
#include "tabsketch/error.h"

namespace tabsketch {
namespace internal {
namespace {

// Empty until the environment is read. Guarded by dispatch_mutex().
std::optional<Override> stored_override;

template <class Choice>
std::vector<std::string> names_of(const std::vector<Choice>& choices) {
  std::vector<std::string> names;
  names.reserve(choices.size());
  for (const Choice choice : choices) names.emplace_back(name_of(choice));
  return names;
}

template <class Choice, std::size_t kKnown>
Choice parse_choice(const std::string& what, std::string_view name,
                    const std::array<std::string_view, kKnown>& known,
                    const std::vector<Choice>& valid) {
  std::string list;
  for (const Choice choice : valid) {
    if (name_of(choice) == name) return choice;
    list.append(list.empty() ? "" : ", ").append(name_of(choice));
  }
  const bool unknown = std::ranges::find(known, name) == known.end();
  throw InvalidArgument((unknown ? "unknown " : "unsupported ") + what + " '" +
                        std::string(name) + "'; valid here: " + list);
}

Override parse_override(std::string_view target, std::string_view strategy) {
  Override forced;
  if (!target.empty()) {
    forced.target =
        parse_choice("target", target, kTargetNames, this_cpu().targets);
  }
  if (!strategy.empty()) {
    forced.strategy = parse_choice("strategy", strategy, kStrategyNames,
                                   strategies_on(target_under(forced)));
  }
  return forced;
}

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

std::recursive_mutex& dispatch_mutex() {
  static auto* const mutex = new std::recursive_mutex;  // Outlives exit().
#ifndef _WIN32
  // A child of fork() must not inherit the lock from a thread that it lacks.
  [[maybe_unused]] static const int registered =
      pthread_atfork([] { mutex->lock(); }, [] { mutex->unlock(); },
                     [] { new (mutex) std::recursive_mutex; });
#endif
  return *mutex;
}

Override current_override() {
  const std::lock_guard lock(dispatch_mutex());
  if (stored_override) return *stored_override;
  try {
    return stored_override.emplace(parse_override(
        environment("TABSKETCH_TARGET"), environment("TABSKETCH_STRATEGY")));
  } catch (const InvalidArgument& error) {
    throw InvalidArgument(
        std::string("TABSKETCH_TARGET or TABSKETCH_STRATEGY names an ") +
        error.what());
  }
}

void set_override(const Override& forced) {
  const std::lock_guard lock(dispatch_mutex());
  stored_override = forced;
  for_each_kernel([]<class Kernel>(Kernel) {
    chosen_function<Kernel>.store(nullptr, std::memory_order_relaxed);
  });
}

Target target_under(const Override& forced) {
  return forced.target.value_or(this_cpu().targets.front());
}

std::vector<Strategy> strategies_on(Target target) {
  std::vector<Strategy> offered;
  for (const Strategy strategy : kStrategies) {
    bool any = false;
    visit_compiled(target,
                   [&](auto compiled) { any = compiled.offers(strategy); });
    if (any && this_cpu().allows(strategy)) offered.push_back(strategy);
  }
  return offered;
}

}  // namespace internal

std::string cpu_name() { return internal::this_cpu().name; }

std::vector<std::string> usable_targets() {
  return internal::names_of(internal::this_cpu().targets);
}

std::string active_target() {
  return std::string(name_of(target_under(internal::current_override())));
}

std::vector<std::string> strategies_of(std::string_view target) {
  return internal::names_of(
      strategies_on(target_under(internal::parse_override(target, ""))));
}

void force_variant(std::string_view target, std::string_view strategy) {
  set_override(internal::parse_override(target, strategy));
}

}  // namespace tabsketch
