// What the passes of the dedup engine share: threads, progress, and each one's
// part of the memory.

#ifndef TABSKETCH_SRC_DEDUP_WORK_H_
#define TABSKETCH_SRC_DEDUP_WORK_H_

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <thread>
#include <vector>

#include "src/spill/shuffle.h"
#include "tabsketch/dedup_engine.h"

namespace tabsketch::internal {

// A bit for each document, which threads may set at once. A thread that sees a
// change also sees what its author did before.
class DocumentBits {
 public:
  explicit DocumentBits(std::uint64_t documents = 0)
      : words_(documents / 64 + 1) {}

  bool test(std::uint64_t id) const { return (words_[id / 64] & bit(id)) != 0; }
  void set(std::uint64_t id) {
    if (!test(id)) words_[id / 64] |= bit(id);
  }
  void reset(std::uint64_t id) {
    if (test(id)) words_[id / 64] &= ~bit(id);
  }
  std::uint64_t count() const;
  std::uint64_t count_without(const DocumentBits& other) const;

 private:
  static std::uint64_t bit(std::uint64_t id) {
    return std::uint64_t{1} << id % 64;
  }

  std::vector<std::atomic<std::uint64_t>> words_;
};

// The part of a pass that some work stands for.
struct Stretch {
  DedupPass pass;
  double from = 0;
  double to = 1;

  double at(double share) const { return std::lerp(from, to, share); }
};

class DedupWork {
 public:
  // `worker` is below threads(), and no two calls at once have the same.
  using Task = std::function<void(std::size_t worker, std::uint64_t begin,
                                  std::uint64_t end)>;

  explicit DedupWork(const DedupOptions& options,
                     const DedupSelection& selection = {});

  const DedupOptions& options() const { return options_; }
  const DedupSelection& selection() const { return selection_; }
  std::size_t threads() const { return options_.threads; }

  // Runs the task on ranges of up to `grain` items that cover [0, count),
  // started in order, on up to `most_threads` threads.
  void run(const Stretch& stretch, std::uint64_t count, std::uint64_t grain,
           const Task& task, std::size_t most_threads = SIZE_MAX) const;
  // On the engine's caller's thread only.
  void report(DedupPass pass, double share) const;
  // For long loops, in a task or outside. On the caller's thread it repeats the
  // last report now and then. On another it ends the task if the run has
  // failed.
  void poll() const;

  // A grain of at most `most` that gives each thread `tasks` tasks.
  std::uint64_t grain(std::uint64_t count, std::uint64_t tasks,
                      std::uint64_t most) const {
    return std::clamp<std::uint64_t>(count / (tasks * threads()) + 1, 1,
                                     std::max<std::uint64_t>(most, 1));
  }

  // Of the memory, the threads' tables have a quarter, and their buffers up to
  // another. The spools share the rest.

  std::uint64_t memory() const { return options_.memory; }
  // For a spool with a few bytes per document or pair.
  SpoolSpace small_spool() const { return {&pool_, 0}; }
  // For one that grows with the texts. It leaves room for those, which are read
  // more often and in smaller pieces.
  SpoolSpace text_spool() const { return {&pool_, pool_.bytes / 4}; }
  std::uint64_t tables() const { return memory() / 4; }
  std::uint64_t thread_tables() const { return tables() / threads(); }
  ShuffleSpace shuffle_space() const;
  // The records that are read from a RecordSort at a time.
  std::size_t window() const {
    return std::min<std::uint64_t>(memory() / 512, 1 << 18);
  }

 private:
  DedupOptions options_;
  DedupSelection selection_;
  mutable SpoolPool pool_;
  mutable std::thread::id caller_;  // Only during run().
  mutable std::atomic<bool> failed_ = false;
  // The last report, and when poll() repeats it.
  mutable DedupPass pass_ = DedupPass::kSketch;
  mutable double share_ = 0;
  mutable std::chrono::steady_clock::time_point next_report_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_DEDUP_WORK_H_
