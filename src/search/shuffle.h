// Records sorted into partitions, in bounded memory.
//
// A writer gathers a run of records, sorts it by partition and appends it to a
// spool, behind the positions at which its partitions begin. To read a
// partition is to read its part of each run.

#ifndef TABSKETCH_SRC_SEARCH_SHUFFLE_H_
#define TABSKETCH_SRC_SEARCH_SHUFFLE_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <numeric>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "src/search/spool.h"

namespace tabsketch::internal {

struct ShuffleSpace {
  std::uint64_t memory;   // For the spool.
  std::size_t run_bytes;  // A writer holds up to three times this.
  std::string folder;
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
      std::vector<std::uint32_t> starts(shuffle_->partitions_ + 1);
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
      : partitions_(partitions),
        run_records_(std::bit_floor(space.run_bytes / sizeof(Record))),
        spool_(space.memory, space.folder) {}

  std::size_t partitions() const { return partitions_; }
  std::size_t run_records() const { return run_records_; }

  // Calls visit(record) on each. Any threads may read, once all have flushed.
  template <class Visit>
  void read(std::size_t partition, const Visit& visit) const {
    std::array<Record, 32768 / sizeof(Record)> buffer;
    for (const Run& run : runs_) {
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
  }

  std::size_t partitions_;
  std::size_t run_records_;
  Spool spool_;
  std::mutex mutex_;
  std::vector<Run> runs_;
};

// A stable sort of records by their member `document`.
template <class Record>
class DocumentSort {
 public:
  class Writer {
   public:
    explicit Writer(DocumentSort& sort)
        : writer_(sort.shuffle_), shift_(sort.shift_) {}

    void push(const Record& record) {
      writer_.push(record.document >> shift_, record);
    }
    void flush() { writer_.flush(); }

   private:
    typename Shuffle<Record>::Writer writer_;
    int shift_;
  };

  DocumentSort(std::uint64_t documents, const ShuffleSpace& space)
      : shift_(std::max(8, static_cast<int>(std::bit_width(documents >> 9)))),
        shuffle_((documents >> shift_) + 1, space) {}

  // Calls visit(span<Record>) on windows of at most `limit` records. A document
  // with more than that is cut into several if `may_cut`, and else has a window
  // to itself.
  template <class Visit>
  void read(std::size_t limit, bool may_cut, const Visit& visit) const {
    std::vector<Record> window;
    const auto deliver = [&] {
      if (!window.empty()) visit(std::span(window));
      window.clear();
    };
    const std::size_t width = std::size_t{1} << shift_;
    std::vector<std::size_t> counts(width);
    for (std::size_t part = 0; part < shuffle_.partitions(); ++part) {
      std::ranges::fill(counts, 0);
      shuffle_.read(part, [&](const Record& record) {
        ++counts[record.document & (width - 1)];
      });
      for (std::size_t begin = 0, end = 0; begin < width; begin = end) {
        if (window.size() + counts[begin] > limit) deliver();
        if (may_cut && counts[begin] > limit) {
          shuffle_.read(part, [&](const Record& record) {
            if ((record.document & (width - 1)) != begin) return;
            window.push_back(record);
            if (window.size() == limit) deliver();
          });
          ++end;
          continue;
        }
        // The counts of the documents that fit become their positions.
        std::size_t size = window.size();
        do {
          size += std::exchange(counts[end], size);
        } while (++end < width && size + counts[end] <= limit);
        if (size == window.size()) continue;
        window.resize(size);
        shuffle_.read(part, [&](const Record& record) {
          const std::size_t at = record.document & (width - 1);
          if (at >= begin && at < end) window[counts[at]++] = record;
        });
      }
    }
    deliver();
  }

 private:
  int shift_;
  Shuffle<Record> shuffle_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SEARCH_SHUFFLE_H_
