#include "src/dedup/work.h"

#include <bit>
#include <condition_variable>
#include <mutex>

#include "tabsketch/error.h"
#include "tabsketch/threads.h"

namespace tabsketch::internal {

std::uint64_t DocumentBits::count() const {
  std::uint64_t count = 0;
  for (const auto& word : words_) count += std::popcount(word.load());
  return count;
}

std::uint64_t DocumentBits::count_without(const DocumentBits& other) const {
  std::uint64_t count = 0;
  for (std::size_t i = 0; i < words_.size(); ++i) {
    count += std::popcount(words_[i] & ~other.words_[i]);
  }
  return count;
}

namespace {

constexpr std::chrono::milliseconds kReportInterval{20};

// Ends a task, because another has failed.
struct TaskAbandoned {};

// The threads that help the caller, which must go on reporting while it waits
// for them: only a report can stop them.
class Helpers {
 public:
  void count(int change) {
    const std::lock_guard lock(mutex_);
    working_ += change;
    if (working_ == 0) idle_.notify_one();
  }

  bool wait_a_while() {
    std::unique_lock lock(mutex_);
    return idle_.wait_for(lock, kReportInterval, [&] { return working_ == 0; });
  }

 private:
  std::mutex mutex_;
  std::condition_variable idle_;
  int working_ = 0;
};

DedupOptions with_limits(DedupOptions options) {
  constexpr std::uint64_t kLeastPerThread = std::uint64_t{4} << 20;
  constexpr std::uint64_t kMostUsed = std::uint64_t{1} << 38;
  std::uint64_t& memory = options.memory;
  if (memory == 0) memory = DedupEngine::default_memory();
  if (memory < DedupEngine::kMinMemory) {
    throw InvalidArgument("the memory is " + std::to_string(memory) +
                          " bytes, but must be at least " +
                          std::to_string(DedupEngine::kMinMemory));
  }
  memory = std::min(memory, kMostUsed);
  if (options.threads == 0) options.threads = available_threads();
  options.threads = std::min<std::uint64_t>(
      {options.threads, memory / kLeastPerThread, 1024});
  return options;
}

std::uint64_t spool_bytes(const DedupOptions& options) {
  constexpr std::uint64_t kBuffersPerThread = std::uint64_t{64} << 20;
  const std::uint64_t quarter = options.memory / 4;
  if (options.estimate) return quarter;  // The sketches may take all the rest.
  return 3 * quarter - std::min(quarter, kBuffersPerThread * options.threads);
}

}  // namespace

DedupWork::DedupWork(const DedupOptions& options,
                     const DedupSelection& selection)
    : options_(with_limits(options)),
      selection_(selection),
      pool_{spool_bytes(options_), options.temporary_folder} {
  if (options.pairs && selection.keep != DedupKeep::kFirst) {
    throw InvalidArgument(
        "pairs drops nothing, so it cannot choose which documents to keep");
  }
}

ShuffleSpace DedupWork::shuffle_space() const {
  // Short runs stay in the cache, but a partition takes a read from each.
  const std::uint64_t run =
      std::min<std::uint64_t>(thread_tables() / 6, 4 << 20);
  return {small_spool(), static_cast<std::size_t>(run), [this] { poll(); }};
}

void DedupWork::report(DedupPass pass, double share) const {
  pass_ = pass;
  share_ = share;
  if (options_.progress) options_.progress(pass, share);
}

void DedupWork::poll() const {
  if (failed_) throw TaskAbandoned();
  const bool is_caller =
      caller_ == std::thread::id() || caller_ == std::this_thread::get_id();
  if (!is_caller || !options_.progress) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_report_) return;
  next_report_ = now + kReportInterval;
  options_.progress(pass_, share_);
}

void DedupWork::run(const Stretch& stretch, std::uint64_t count,
                    std::uint64_t grain, const Task& task,
                    std::size_t most_threads) const {
  const std::size_t workers = std::min<std::uint64_t>(
      {threads(), most_threads, (count + grain - 1) / grain});
  std::atomic<std::uint64_t> next = 0;
  Helpers helpers;
  const auto work = [&](std::size_t worker, std::size_t /*end*/) {
    const bool is_caller = std::this_thread::get_id() == caller_;
    if (!is_caller) helpers.count(1);
    try {
      for (std::uint64_t begin = next.fetch_add(grain);
           begin < count && !failed_; begin = next.fetch_add(grain)) {
        if (is_caller) {
          report(stretch.pass, stretch.at(static_cast<double>(begin) /
                                          static_cast<double>(count)));
        }
        task(worker, begin, std::min(count, begin + grain));
      }
      while (is_caller && !helpers.wait_a_while()) poll();
    } catch (const TaskAbandoned&) {
      return;  // parallel_for() throws the failure itself.
    } catch (...) {
      failed_ = true;
      throw;
    }
    if (!is_caller) helpers.count(-1);
  };
  caller_ = std::this_thread::get_id();
  if (workers > 0) parallel_for(workers, 1, workers, work);
  caller_ = {};
  report(stretch.pass, stretch.to);
}

}  // namespace tabsketch::internal
