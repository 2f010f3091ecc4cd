#ifndef TABSKETCH_SRC_CORPUS_RUN_H_
#define TABSKETCH_SRC_CORPUS_RUN_H_

#include <algorithm>
#include <cstddef>
#include <exception>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <thread>

#include "tabsketch/corpus/job.h"

namespace tabsketch::corpus {

// One run of a job: its threads, and all that it tells its caller on the way.
// Make it on the caller's thread; any thread may then use it.
class Run {
 public:
  // Takes no more threads than can each have files open. The options must
  // outlive it.
  explicit Run(const RunOptions& options);

  std::size_t threads() const { return threads_; }
  void limit_threads(std::size_t most) { threads_ = std::min(threads_, most); }
  const std::string& temp_dir() const { return options_.temp_dir; }

  void note(const std::string& text);
  // Each text once.
  void warn(const std::string& text);
  // "file: problem", but for one problem only of the first few files.
  void warn(const std::string& file, const std::string& problem);

  // Records how far the job has come, and polls. `step` must be a literal.
  void advance(const Progress& progress);
  // On the caller's thread, reports the progress. Once that has thrown, it
  // throws the same on every thread. So call it wherever work may take long.
  void poll();

 private:
  void send(const Message& message) const;

  const RunOptions& options_;
  std::size_t threads_;
  std::thread::id caller_ = std::this_thread::get_id();

  std::mutex message_mutex_;
  std::set<std::string> warnings_;
  std::map<std::string, std::set<std::string>> files_by_problem_;

  std::mutex progress_mutex_;
  Progress progress_;
  std::exception_ptr cancelled_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RUN_H_
