#include "src/corpus/run.h"

#include "src/corpus/platform.h"
#include "tabsketch/threads.h"

namespace tabsketch::corpus {

Run::Run(const RunOptions& options)
    : options_(options),
      threads_(options.threads != 0 ? options.threads : available_threads()) {
  constexpr std::size_t kMostThreads = 256;
  limit_threads(kMostThreads);
  // No step keeps more files open on a thread, nor more for the whole job.
  constexpr std::size_t kFilesOfThread = 3;
  constexpr std::size_t kFilesOfJob = 8;
  const std::size_t spare =
      spare_descriptors(kFilesOfJob + kFilesOfThread * threads_);
  limit_threads((std::max(spare, kFilesOfJob + kFilesOfThread) - kFilesOfJob) /
                kFilesOfThread);
}

void Run::send(const Message& message) const {
  if (options_.message) options_.message(message);
}

void Run::note(const std::string& text) {
  const std::lock_guard lock(message_mutex_);
  send({text, false});
}

void Run::warn(const std::string& text) {
  const std::lock_guard lock(message_mutex_);
  if (warnings_.insert(text).second) send({text, true});
}

void Run::warn(const std::string& file, const std::string& problem) {
  constexpr std::size_t kMostNamed = 5;
  constexpr std::size_t kMostProblems = 30;
  const std::lock_guard lock(message_mutex_);
  if (files_by_problem_.size() > kMostProblems) return;
  std::set<std::string>& files = files_by_problem_[problem];
  if (files_by_problem_.size() > kMostProblems) {
    return send({"further warnings of files are not shown", false});
  }
  if (files.size() > kMostNamed || !files.insert(file).second) return;
  const char* colon = files.size() > kMostNamed ? " and maybe more: " : ": ";
  send({file + colon + problem, true});
}

void Run::advance(const Progress& progress) {
  if (!options_.progress) return;
  {
    const std::lock_guard lock(progress_mutex_);
    progress_ = progress;
  }
  poll();
}

void Run::poll() {
  if (!options_.progress) return;
  std::unique_lock lock(progress_mutex_);
  if (cancelled_) std::rethrow_exception(cancelled_);
  if (std::this_thread::get_id() != caller_) return;
  const Progress progress = progress_;
  lock.unlock();
  try {
    options_.progress(progress);
  } catch (...) {
    lock.lock();
    cancelled_ = std::current_exception();
    throw;
  }
}

}  // namespace tabsketch::corpus
