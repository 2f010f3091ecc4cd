// Brings a long call's progress and warnings to Python, and Ctrl-C to the call.

#ifndef TABSKETCH_TOOLS_PYTHON_REPORTER_H_
#define TABSKETCH_TOOLS_PYTHON_REPORTER_H_

#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/corpus/job.h"
#include "tools/python/binding.h"

namespace tabsketch::python {

// Make and use it with the GIL held, except where a comment says otherwise.
class Reporter {
 public:
  // `progress` is a function of the step and the share, True for a line on
  // stderr, or else False or None. Warnings name the Python frame at `depth`.
  Reporter(nb::handle progress, int depth);
  Reporter(const Reporter&) = delete;
  Reporter& operator=(const Reporter&) = delete;
  ~Reporter();

  void report(std::string_view step, std::optional<double> share);
  void warn(const std::string& message);

  // Calls `function` without the GIL.
  template <class Function>
  void run(const Function& function) {
    {
      Interruptible scope;
      running_ = &scope;
      function();
    }
    pass_on_warnings();
  }

  // Inside run(), on any thread and at any rate. Throws what a signal handler
  // or the function raised.
  void poll(std::string_view step, std::optional<double> share);

  // Inside run(), on the thread that called it.
  template <class Function>
  void with_gil(const Function& function) const {
    running_->with_gil(function);
  }

  // The options, with a job's progress and messages led here. The job must run
  // inside run(). Its progress goes by the name `step`, if that is given.
  corpus::RunOptions listen(corpus::RunOptions options,
                            std::string_view step = {});

  // The messages that were no warnings.
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  void show(std::string line);
  void pass_on_warnings();

  nb::handle progress_;
  int depth_;
  Interruptible* running_ = nullptr;
  bool shown_ = false;
  std::mutex mutex_;
  std::vector<std::string> warnings_;
  std::vector<std::string> notes_;
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_REPORTER_H_
