// Records sorted into partitions, in bounded memory.
//
// A writer gathers a run of records, sorts it by partition and appends it to a
// spool, behind the positions at which its partitions begin. To read a
// partition is to read its part of each run. With as many partitions as runs
// that would be quadratic, so their number has a limit, and a caller that needs
// more shuffles each of them again.

#ifndef TABSKETCH_SRC_SPILL_SHUFFLE_H_
#define TABSKETCH_SRC_SPILL_SHUFFLE_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <numeric>
#include <span>
#include <vector>

#include "src/spill/spool.h"

namespace tabsketch::internal {

struct ShuffleSpace {
  SpoolSpace spool;
  std::size_t run_bytes;       // A writer holds up to three times this.
  std::function<void()> poll;  // Called before each read. It may throw.

  // As many as leave each a few KB of a run.
  std::size_t most_partitions() const {
    return std::max<std::size_t>(run_bytes / 8192, 16);
  }
};

template <class Record>
class Shuffle {
 public:
  // One thread's. What it has not flushed is lost.
  class Writer {
   public:
    explicit Writer(Shuffle& shuffle) : shuffle_(&shuffle) {}

    // Runs are read in order of rank, and then in the order written.
    void set_rank(std::uint64_t rank) { rank_ = rank; }

    void push(std::size_t partition, const Record& record) {
      records_.push_back(record);
      partitions_.push_back(static_cast<std::uint32_t>(partition));
      if (records_.size() == shuffle_->run_records_) flush();
    }

    void flush() {
      if (records_.empty()) return;
      std::vector<std::uint32_t> starts(shuffle_->partitions() + 1);
      for (const std::uint32_t partition : partitions_) ++starts[partition];
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      sorted_.resize(records_.size());
      for (std::size_t i = records_.size(); i-- > 0;) {
        sorted_[--starts[partitions_[i]]] = records_[i];
      }
      shuffle_->add_run(rank_, starts, sorted_);
      records_.clear();
      partitions_.clear();
    }

   private:
    Shuffle* shuffle_;
    std::uint64_t rank_ = 0;
    std::vector<Record> records_;
    std::vector<std::uint32_t> partitions_;
    std::vector<Record> sorted_;
  };

  Shuffle(std::size_t partitions, const ShuffleSpace& space)
      : space_(space),
        run_records_(std::bit_floor(space.run_bytes / sizeof(Record))),
        spool_(space.spool),
        sizes_(partitions) {}

  const ShuffleSpace& space() const { return space_; }
  std::size_t partitions() const { return sizes_.size(); }
  std::size_t run_records() const { return run_records_; }

  // Any threads may call these, once all have flushed.

  std::size_t runs() const { return runs_.size(); }
  std::uint64_t size(std::size_t partition) const { return sizes_[partition]; }

  // Calls visit(record) on those of the partition, or of a range of its runs.
  template <class Visit>
  void read(std::size_t partition, const Visit& visit, std::size_t first = 0,
            std::size_t end = SIZE_MAX) const {
    if (size(partition) == 0) return;
    std::array<Record, 32768 / sizeof(Record)> buffer;
    for (const Run& run :
         std::span(runs_).first(std::min(end, runs())).subspan(first)) {
      space_.poll();
      std::array<std::uint32_t, 2> range;
      spool_.read(run.starts + partition * sizeof(range[0]), range);
      for (std::size_t at = range[0]; at < range[1]; at += buffer.size()) {
        const std::span<Record> part(buffer.data(),
                                     std::min(buffer.size(), range[1] - at));
        spool_.read(run.records + at * sizeof(Record), part);
        for (const Record& record : part) visit(record);
      }
    }
  }

 private:
  struct Run {
    std::uint64_t rank;
    std::uint64_t starts;  // Offsets in the spool.
    std::uint64_t records;
  };

  void add_run(std::uint64_t rank, std::span<const std::uint32_t> starts,
               std::span<const Record> records) {
    const Run run{rank, spool_.append(starts), spool_.append(records)};
    const std::lock_guard lock(mutex_);
    runs_.insert(std::ranges::upper_bound(runs_, rank, {}, &Run::rank), run);
    for (std::size_t i = 0; i < sizes_.size(); ++i) {
      sizes_[i] += starts[i + 1] - starts[i];
    }
  }

  ShuffleSpace space_;
  std::size_t run_records_;
  Spool spool_;
  std::mutex mutex_;
  std::vector<Run> runs_;
  std::vector<std::uint64_t> sizes_;  // Of the partitions.
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SPILL_SHUFFLE_H_
