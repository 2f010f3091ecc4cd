// What the passes of the dedup engine share: threads, progress, and each one's
// part of the memory.

#ifndef TABSKETCH_SRC_SEARCH_DEDUP_WORK_H_
#define TABSKETCH_SRC_SEARCH_DEDUP_WORK_H_

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "src/search/shuffle.h"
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
};

class DedupWork {
 public:
  // `worker` is below threads(), and no two calls at once have the same.
  using Task = std::function<void(std::size_t worker, std::uint64_t begin,
                                  std::uint64_t end)>;

  explicit DedupWork(const DedupOptions& options);

  const DedupOptions& options() const { return options_; }
  const std::string& folder() const { return options_.temporary_folder; }
  std::size_t threads() const { return options_.threads; }

  // Runs the task on ranges of up to `grain` items that cover [0, count),
  // started in order, on up to `most_threads` threads.
  void run(const Stretch& stretch, std::uint64_t count, std::uint64_t grain,
           const Task& task, std::size_t most_threads = SIZE_MAX) const;
  void report(DedupPass pass, double share) const;

  // A grain of at most `most` that gives each thread `tasks` tasks.
  std::uint64_t grain(std::uint64_t count, std::uint64_t tasks,
                      std::uint64_t most) const {
    return std::clamp<std::uint64_t>(count / (tasks * threads()) + 1, 1,
                                     std::max<std::uint64_t>(most, 1));
  }

  // Of the memory, the spools that exist at one time have less than half. The
  // threads' tables have a quarter, and their buffers an eighth.

  std::uint64_t memory() const { return options_.memory; }
  // For a spool with a fixed size per document.
  std::uint64_t fixed_spool() const { return memory() / 10; }
  // For one that grows with the texts, and so must never take much.
  std::uint64_t growing_spool() const {
    return std::min<std::uint64_t>(memory() / 20, 16 << 20);
  }
  std::uint64_t tables() const { return memory() / 4; }
  std::uint64_t thread_tables() const { return tables() / threads(); }
  ShuffleSpace shuffle_space(std::uint64_t spool) const;
  // The records that are read from a DocumentSort at a time.
  std::size_t window() const {
    return std::min<std::uint64_t>(memory() / 512, 1 << 18);
  }

 private:
  DedupOptions options_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SEARCH_DEDUP_WORK_H_
