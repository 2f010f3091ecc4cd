#include "tools/python/reporter.h"

#include <algorithm>
#include <utility>

#include "src/corpus/format.h"

namespace tabsketch::python {

Reporter::Reporter(nb::handle progress, int depth)
    : progress_(progress), depth_(depth) {
  if (!progress.is_none() && !PyBool_Check(progress.ptr()) &&
      PyCallable_Check(progress.ptr()) == 0) {
    throw nb::type_error("progress must be True, False or a function");
  }
}

Reporter::~Reporter() {
  try {
    if (shown_) show("");
  } catch (...) {  // NOLINT(bugprone-empty-catch): the result matters more.
  }
}

void Reporter::show(std::string line) {
  constexpr std::size_t kWidth = 24;
  shown_ = !line.empty();
  line.resize(std::max(line.size(), kWidth), ' ');
  const nb::object stream = nb::module_::import_("sys").attr("stderr");
  if (stream.is_none()) return;
  call_method(stream, "write", "\r" + line + "\r");
  call_method(stream, "flush");
}

void Reporter::report(std::string_view step, std::optional<double> share) {
  if (progress_.is(Py_True)) {
    show(std::string(step) +
         (share ? " " + corpus::fixed(100 * *share, 0) + "%" : ""));
  } else if (!progress_.is_none() && !progress_.is(Py_False)) {
    call_object(progress_, step, share);
  }
}

void Reporter::warn(const std::string& message) {
  if (shown_) show("");
  python::warn(message, depth_);
}

void Reporter::pass_on_warnings() {
  std::unique_lock lock(mutex_);
  const std::vector<std::string> waiting = std::exchange(warnings_, {});
  lock.unlock();
  for (const std::string& message : waiting) warn(message);
}

void Reporter::poll(std::string_view step, std::optional<double> share) {
  running_->poll([&] {
    pass_on_warnings();
    if (!step.empty()) report(step, share);
  });
}

corpus::RunOptions Reporter::listen(corpus::RunOptions options,
                                    std::string_view step) {
  options.progress = [this, step](const corpus::Progress& progress) {
    poll(step.empty() ? progress.step : step, progress.share);
  };
  options.message = [this](const corpus::Message& message) {
    const std::lock_guard lock(mutex_);
    (message.is_warning ? warnings_ : notes_).push_back(message.text);
  };
  return options;
}

}  // namespace tabsketch::python
