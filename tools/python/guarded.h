// A mutable object whose calls may release the GIL.

#ifndef TABSKETCH_TOOLS_PYTHON_GUARDED_H_
#define TABSKETCH_TOOLS_PYTHON_GUARDED_H_

#include <cstdint>
#include <mutex>
#include <new>
#include <shared_mutex>
#include <thread>
#include <utility>

#include "tabsketch/error.h"
#include "tools/python/long_call.h"

namespace tabsketch::python {

// How many forks lie between this process and the one that loaded the module.
inline std::uint64_t fork_depth = 0;

// Call read() and write() with the GIL held. No one waits for the lock while
// holding the GIL, so the two cannot deadlock.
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
    struct Mark {
      ~Mark() { writer = {}; }
      std::thread::id& writer;
    };
    const auto lock = acquire<std::unique_lock>();
    const Mark mark{writer_ = std::this_thread::get_id()};
    return function(value_);
  }

 private:
  // A shared_mutex lets overlapping readers keep a writer out for ever. So
  // whoever waits for it holds the gate, through which all others must come.
  template <template <class> class Lock>
  Lock<std::shared_mutex> acquire() const {
    if (fork_depth_ != fork_depth) adopt_after_fork();
    Lock<std::shared_mutex> lock(mutex_, std::defer_lock);
    if (const std::unique_lock gate(gate_, std::try_to_lock);
        gate && lock.try_lock()) {
      return lock;
    }
    if (writer_ == std::this_thread::get_id()) {
      throw InvalidArgument("a callback cannot use the object that called it");
    }
    const Released scope;
    const std::lock_guard gate(gate_);
    lock.lock();
    return lock;
  }

  // The parent's other threads may have held the locks, and are gone.
  void adopt_after_fork() const {
    if (writer_ == std::this_thread::get_id()) return;
    if (writer_ != std::thread::id()) {
      throw Error(
          "this process was forked while another thread was changing the "
          "object, so its copy is unusable");
    }
    new (&gate_) std::mutex;
    new (&mutex_) std::shared_mutex;
    fork_depth_ = fork_depth;
  }

  T value_;
  mutable std::mutex gate_;
  mutable std::shared_mutex mutex_;
  // These two are guarded by the GIL.
  std::thread::id writer_;
  mutable std::uint64_t fork_depth_ = fork_depth;
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_GUARDED_H_
