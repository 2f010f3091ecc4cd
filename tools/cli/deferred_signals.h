#ifndef TABSKETCH_TOOLS_CLI_DEFERRED_SIGNALS_H_
#define TABSKETCH_TOOLS_CLI_DEFERRED_SIGNALS_H_

#include <array>
#include <atomic>
#include <csignal>
#include <cstddef>

#include "tabsketch/error.h"

namespace tabsketch::cli {

// A signal handler cannot remove a folder. So while one of these lives, a
// signal that would end the process is only noted. The job is cancelled and
// cleans up, and the destructor raises the signal again.
class DeferredSignals {
 public:
  DeferredSignals() {
    for (std::size_t i = 0; i < kSignals.size(); ++i) {
      before_[i] = std::signal(kSignals[i], note);
      if (before_[i] == SIG_IGN) std::signal(kSignals[i], SIG_IGN);
    }
  }
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;

  ~DeferredSignals() {
    for (std::size_t i = 0; i < kSignals.size(); ++i) {
      std::signal(kSignals[i], before_[i]);
    }
    if (const int signal = caught_.exchange(0)) std::raise(signal);
  }

  static void throw_if_caught() {
    if (caught_ != 0) throw Error("interrupted");
  }

 private:
  static void note(int signal) { caught_ = signal; }

  static constexpr std::array kSignals = {
      SIGINT, SIGTERM,
#ifndef _WIN32
      SIGHUP, SIGQUIT, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM,
#endif
  };

  static inline std::atomic<int> caught_ = 0;
  std::array<void (*)(int), kSignals.size()> before_{};
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_DEFERRED_SIGNALS_H_
