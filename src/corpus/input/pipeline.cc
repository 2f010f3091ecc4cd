#include "src/corpus/input/pipeline.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "tabsketch/threads.h"

namespace tabsketch::corpus {
namespace {

// What a waiting delivery costs besides the bytes that it declares.
constexpr std::size_t kDeliveryOverhead = 1024;
constexpr std::chrono::milliseconds kPollInterval(50);

class Scheduler {
 public:
  Scheduler(const Pipeline& pipeline, Run& run)
      : pipeline_(pipeline), run_(run) {}

  void run_worker(std::size_t worker) {
    Cut cut;
    Lock lock(mutex_);
    try {
      while (!stopped_ && first_ < pipeline_.sources) {
        if (can_deliver()) {
          deliver(lock);
        } else if (const auto source = choose_source()) {
          work_on(*source, cut, worker, lock);
        } else {
          changed_.wait_for(lock, kPollInterval);
        }
        lock.unlock();
        run_.poll();
        lock.lock();
      }
    } catch (...) {
      if (!lock) lock.lock();
      stopped_ = true;
      changed_.notify_all();
      throw;
    }
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  // A source that has been opened, and not yet delivered to its end.
  struct Progress {
    std::shared_ptr<SourceReader> reader;
    bool is_busy = false;  // Another thread must finish taking a cut first.
    bool is_all_taken = false;
    std::uint64_t delivered = 0;
    std::size_t held = 0;  // By its results.
    // From `next_result` on, one for each cut that is taken and not delivered.
    std::vector<std::optional<Delivery>> results;
    std::size_t next_result = 0;

    std::size_t waiting() const { return results.size() - next_result; }
  };

  Progress& progress_of(std::size_t source) { return open_[source - first_]; }

  bool can_deliver() const {
    return !is_delivering_ && !open_.empty() && open_[0].waiting() != 0 &&
           open_[0].results[open_[0].next_result];
  }

  void deliver(Lock& lock) {
    Progress& progress = open_[0];
    Delivery delivery = std::move(*progress.results[progress.next_result]);
    is_delivering_ = true;
    lock.unlock();
    std::exchange(delivery.deliver, nullptr)();
    lock.lock();
    is_delivering_ = false;
    held_ -= delivery.bytes + kDeliveryOverhead;
    progress.held -= delivery.bytes + kDeliveryOverhead;
    ++progress.delivered;
    if (++progress.next_result > progress.waiting()) {
      progress.results.erase(progress.results.begin(),
                             progress.results.begin() + progress.next_result);
      progress.next_result = 0;
    }
    if (progress.is_all_taken && progress.waiting() == 0) {
      open_.pop_front();
      ++first_;
    }
    changed_.notify_all();
  }

  // The first source has an allowance of its own, or it could be starved by the
  // later ones that wait for it.
  std::optional<std::size_t> choose_source() {
    const std::size_t allowance = pipeline_.read_ahead / 4;
    const bool has_room =
        held_ + allowance < pipeline_.read_ahead || open_.empty();
    for (const std::size_t source : unfinished_) {
      const Progress& progress = progress_of(source);
      const bool allowed =
          has_room || (source == first_ && progress.held <= allowance);
      if (allowed && !progress.is_busy) return source;
    }
    const std::size_t next = first_ + open_.size();
    if (!has_room || next == pipeline_.sources) return std::nullopt;
    open_.emplace_back();
    unfinished_.push_back(next);
    return next;
  }

  void work_on(std::size_t source, Cut& cut, std::size_t worker, Lock& lock) {
    Progress& progress = progress_of(source);
    const std::uint64_t number = progress.delivered + progress.waiting();
    progress.results.emplace_back();
    std::shared_ptr<SourceReader> reader = progress.reader;
    if (!reader) {
      progress.is_busy = true;
      lock.unlock();
      reader = pipeline_.open(source);
      lock.lock();
      progress.reader = reader;
    }
    const SourceReader::Claim claim = reader->claim();
    progress.is_busy = !claim.has_next;
    if (claim.has_next) changed_.notify_all();
    lock.unlock();
    cut.is_last = reader->take(claim, cut);
    if (!claim.has_next) {
      lock.lock();
      progress.is_busy = false;
      note_taken(source, cut.is_last);
      lock.unlock();
    }

    Delivery delivery;
    try {
      delivery = pipeline_.work(source, *reader, cut, worker);
    } catch (...) {
      delivery.deliver = [error = std::current_exception()] {
        std::rethrow_exception(error);
      };
    }
    reader.reset();
    lock.lock();
    held_ += delivery.bytes + kDeliveryOverhead;
    progress.held += delivery.bytes + kDeliveryOverhead;
    progress.results[progress.next_result + (number - progress.delivered)] =
        std::move(delivery);
  }

  void note_taken(std::size_t source, bool was_last) {
    if (!was_last) return changed_.notify_all();
    progress_of(source).is_all_taken = true;
    progress_of(source).reader.reset();
    std::erase(unfinished_, source);
  }

  const Pipeline& pipeline_;
  Run& run_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t first_ = 0;                // The source that is being delivered.
  std::deque<Progress> open_;            // That one, and those after it.
  std::vector<std::size_t> unfinished_;  // Those with cuts left to take.
  std::size_t held_ = 0;
  bool is_delivering_ = false;
  bool stopped_ = false;
};

}  // namespace

void Pipeline::execute(Run& run) const {
  Scheduler scheduler(*this, run);
  parallel_for(
      run.threads(), 1, run.threads(),
      [&](std::size_t worker, std::size_t) { scheduler.run_worker(worker); });
  run.poll();  // The end of the step, whichever thread came to it.
}

}  // namespace tabsketch::corpus
