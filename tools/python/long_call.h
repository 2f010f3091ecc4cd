// Long calls release the GIL, and take it back now and then so that Ctrl-C can
// stop them. Short ones keep it: getting it back from a busy thread takes 5 ms.

#ifndef TABSKETCH_TOOLS_PYTHON_LONG_CALL_H_
#define TABSKETCH_TOOLS_PYTHON_LONG_CALL_H_

#include <nanobind/nanobind.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <string>
#include <thread>

namespace tabsketch::python {

// A call on this many keys or bytes is long.
inline constexpr std::ptrdiff_t kLongCallItems = 8192;

// Throws what a signal handler raised: KeyboardInterrupt, as a rule.
inline void check_signals() {
  if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
}

// Returns call(), a call of Python's C API that may wait for the GIL, as all do
// that run Python code.
//
// Before 3.14, an exiting interpreter ends a daemon thread that asks for the
// GIL by unwinding its stack, which aborts the process at the first noexcept
// frame. Here the thread sleeps instead until the process ends, as in 3.14. The
// function has a frame of its own, or a noexcept caller could skip the cleanup.
template <class Call>
[[gnu::noinline]] auto call_python(const Call& call) {
  struct SleepIfUnwound {
    ~SleepIfUnwound() {
      while (!returned) std::this_thread::sleep_for(std::chrono::hours(1));
    }
    bool returned = false;
  } guard;
  const auto result = call();
  guard.returned = true;
  return result;
}

// Takes over the result of a call of the C API, or throws its error.
inline nanobind::object owned(PyObject* result) {
  if (result == nullptr) throw nanobind::python_error();
  return nanobind::steal(result);
}

// callable(arguments...), by way of call_python().
template <class... Arguments>
nanobind::object call_object(nanobind::handle callable,
                             const Arguments&... arguments) {
  const nanobind::tuple all = nanobind::make_tuple(arguments...);
  return owned(call_python(
      [&] { return PyObject_CallObject(callable.ptr(), all.ptr()); }));
}

template <class... Arguments>
nanobind::object call_method(nanobind::handle object, const char* name,
                             const Arguments&... arguments) {
  return call_object(nanobind::getattr(object, name), arguments...);
}

// A RuntimeWarning that names the Python frame at `depth`.
inline void warn(const std::string& message, int depth = 1) {
  const int status = call_python([&] {
    return PyErr_WarnFormat(PyExc_RuntimeWarning, depth, "%s", message.c_str());
  });
  if (status != 0) throw nanobind::python_error();
}

// Releases the GIL for a scope, if asked to.
class Released {
 public:
  explicit Released(bool release = true)
      : state_(release ? PyEval_SaveThread() : nullptr) {}
  Released(const Released&) = delete;
  Released& operator=(const Released&) = delete;
  ~Released() {
    if (state_ != nullptr) acquire();
  }

  // Calls `function` with the GIL, on the thread that released it.
  template <class Function>
  void with_gil(const Function& function) const {
    struct ReleaseAgain {
      ~ReleaseAgain() { PyEval_SaveThread(); }
    };
    acquire();
    const ReleaseAgain again;
    function();
  }

 private:
  void acquire() const {
    call_python([this] {
      PyEval_RestoreThread(state_);
      return true;
    });
  }

  PyThreadState* state_;
};

// Releases the GIL for one call of the library that reports back as it works.
class Interruptible {
 public:
  // Throws what a signal handler raised, or else calls `function` with the GIL.
  // Any thread may poll at any rate: only the caller's can handle a signal, and
  // it looks every 50 ms.
  template <class Function>
  void poll(const Function& function) {
    if (std::this_thread::get_id() != caller_) return;
    if (Clock::now() - last_ < std::chrono::milliseconds(50)) return;
    released_.with_gil([&] {
      check_signals();
      function();
    });
    last_ = Clock::now();
  }

  void poll() {
    poll([] {});
  }

  // Calls `function` with the GIL. Only for the caller's thread.
  template <class Function>
  void with_gil(const Function& function) const {
    released_.with_gil(function);
  }

 private:
  using Clock = std::chrono::steady_clock;

  Released released_;
  std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point last_ = Clock::now();
};

// Returns function(), called without the GIL.
template <class Function>
auto released(const Function& function) {
  const Released scope;
  return function();
}

// Returns function(poll), called without the GIL. poll() throws on Ctrl-C.
template <class Function>
auto polling(const Function& function) {
  Interruptible scope;
  return function([&scope] { scope.poll(); });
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

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_LONG_CALL_H_
