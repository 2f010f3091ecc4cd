#include "src/search/dedup_work.h"

#include <bit>
#include <thread>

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

DedupWork::DedupWork(const DedupOptions& options) : options_(options) {
  constexpr std::uint64_t kLeastPerThread = std::uint64_t{4} << 20;
  constexpr std::uint64_t kMostUsed = std::uint64_t{1} << 38;
  std::uint64_t& memory = options_.memory;
  if (memory == 0) memory = DedupEngine::default_memory();
  if (memory < DedupEngine::kMinMemory) {
    throw InvalidArgument("the memory is " + std::to_string(memory) +
                          " bytes, but must be at least " +
                          std::to_string(DedupEngine::kMinMemory));
  }
  memory = std::min(memory, kMostUsed);
  if (options_.threads == 0) options_.threads = available_threads();
  options_.threads = std::min<std::uint64_t>(
      {options_.threads, memory / kLeastPerThread, 1024});
}

ShuffleSpace DedupWork::shuffle_space(std::uint64_t spool) const {
  // Short runs stay in the cache, but a partition takes a read from each.
  const std::uint64_t run =
      std::min<std::uint64_t>(thread_tables() / 6, 4 << 20);
  return {spool, static_cast<std::size_t>(run), folder()};
}

void DedupWork::report(DedupPass pass, double share) const {
  if (options_.progress) options_.progress(pass, share);
}

void DedupWork::run(const Stretch& stretch, std::uint64_t count,
                    std::uint64_t grain, const Task& task,
                    std::size_t most_threads) const {
  const std::thread::id caller = std::this_thread::get_id();
  const std::size_t workers = std::min<std::uint64_t>(
      {threads(), most_threads, (count + grain - 1) / grain});
  std::atomic<std::uint64_t> next = 0;
  const auto work = [&](std::size_t worker, std::size_t /*end*/) {
    try {
      for (std::uint64_t begin = next.fetch_add(grain); begin < count;
           begin = next.fetch_add(grain)) {
        if (std::this_thread::get_id() == caller) {
          const double done =
              static_cast<double>(begin) / static_cast<double>(count);
          report(stretch.pass,
                 stretch.from + (stretch.to - stretch.from) * done);
        }
        task(worker, begin, std::min(count, begin + grain));
      }
    } catch (...) {
      next = count;
      throw;
    }
  };
  if (workers > 0) parallel_for(workers, 1, workers, work);
  report(stretch.pass, stretch.to);
}

}  // namespace tabsketch::internal
