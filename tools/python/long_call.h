// Long calls release the GIL, and take it back now and then so that Ctrl-C can
// stop them. Short ones keep it: getting it back from a busy thread takes 5 ms.

#ifndef TABSKETCH_TOOLS_PYTHON_LONG_CALL_H_
#define TABSKETCH_TOOLS_PYTHON_LONG_CALL_H_

#include <nanobind/nanobind.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <mutex>
#include <optional>
#include <shared_mutex>
#include <utility>

namespace tabsketch::python {

// A call on this many keys or bytes is long.
inline constexpr std::ptrdiff_t kLongCallItems = 8192;

// Throws what a signal handler raised: KeyboardInterrupt, as a rule.
inline void check_signals() {
  if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
}

// Releases the GIL for a scope, if asked to.
class Released {
 public:
  explicit Released(bool release = true) {
    if (release) released_.emplace();
  }

 private:
  std::optional<nanobind::gil_scoped_release> released_;
};

// Returns function(), called without the GIL.
template <class Function>
auto released(const Function& function) {
  const Released scope;
  return function();
}

// Calls step(begin, budget), which does about `budget` units of work from item
// `begin` on and returns where it stopped, until all `count` items are done.
// Steps run without the GIL, and grow until one takes 25 ms.
template <class Step>
void in_steps(std::size_t count, std::size_t budget, const Step& step) {
  using Clock = std::chrono::steady_clock;
  for (std::size_t done = 0; done < count;) {
    {
      const Released scope;
      const Clock::time_point start = Clock::now();
      done = step(done, budget);
      if (Clock::now() - start < std::chrono::milliseconds(25)) budget *= 2;
    }
    check_signals();
  }
}

// Calls piece(begin, length) on pieces that make up [0, count).
template <class Piece>
void in_pieces(std::size_t count, std::size_t first_length,
               const Piece& piece) {
  if (count < std::min<std::size_t>(first_length, kLongCallItems)) {
    return piece(0, count);
  }
  in_steps(count, first_length, [&](std::size_t begin, std::size_t budget) {
    const std::size_t length = std::min(budget, count - begin);
    piece(begin, length);
    return begin + length;
  });
}

// A mutable object whose calls may release the GIL. Call read() and write()
// with the GIL held. No one waits for the lock while holding it, so they cannot
// deadlock.
template <class T>
class Guarded {
 public:
  explicit Guarded(T value) : value_(std::move(value)) {}
  Guarded(Guarded&& other) noexcept : value_(std::move(other.value_)) {}

  template <class Function>
  auto read(const Function& function) const {
    const auto lock = acquire<std::shared_lock>();
    return function(value_);
  }

  template <class Function>
  auto write(const Function& function) {
    const auto lock = acquire<std::unique_lock>();
    return function(value_);
  }

 private:
  template <template <class> class Lock>
  Lock<std::shared_mutex> acquire() const {
    Lock<std::shared_mutex> lock(mutex_, std::try_to_lock);
    if (!lock) {
      const Released scope;
      lock.lock();
    }
    return lock;
  }

  T value_;
  mutable std::shared_mutex mutex_;
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_LONG_CALL_H_
