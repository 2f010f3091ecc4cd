// A stable sort in bounded memory: a radix sort from the highest digit, each of
// whose passes is a Shuffle. Only a partition that does not fit is split again,
// so a record takes part in O(log n) passes if the keys are spread evenly, and
// never in more than a key has digits.

#ifndef TABSKETCH_SRC_SPILL_RECORD_SORT_H_
#define TABSKETCH_SRC_SPILL_RECORD_SORT_H_

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "src/spill/shuffle.h"

namespace tabsketch::internal {

// Sorts by Record::key(), which gives an unsigned integer.
template <class Record>
class RecordSort {
 public:
  using Key = decltype(std::declval<Record>().key());

  // One thread's. What it has not flushed is lost.
  class Writer {
   public:
    explicit Writer(RecordSort& sort)
        : writer_(sort.shuffle_), lowest_(sort.lowest_), shift_(sort.shift_) {}

    void push(const Record& record) {
      writer_.push(static_cast<std::size_t>((record.key() - lowest_) >> shift_),
                   record);
    }
    void flush() { writer_.flush(); }

   private:
    typename Shuffle<Record>::Writer writer_;
    Key lowest_;
    int shift_;
  };

  // For keys from `lowest` up to and including `highest`.
  RecordSort(Key lowest, Key highest, const ShuffleSpace& space)
      : lowest_(lowest),
        shift_(shift_for(highest - lowest, space.most_partitions())),
        shuffle_(static_cast<std::size_t>((highest - lowest) >> shift_) + 1,
                 space) {}

  // Calls visit(span<Record>) on windows of at most `limit` records. A key with
  // more than that is cut into several if `may_cut`, and else has a window to
  // itself.
  template <class Visit>
  void read(std::size_t limit, bool may_cut, const Visit& visit) const {
    std::vector<Record> window;
    const auto deliver = [&] {
      if (!window.empty()) visit(std::span(window));
      window.clear();
    };
    fill(window, limit, may_cut, deliver);
    deliver();
  }

 private:
  static int shift_for(Key range, std::size_t partitions) {
    int shift = 0;
    while (range >> shift >= partitions) ++shift;
    return shift;
  }

  template <class Deliver>
  // NOLINTNEXTLINE(misc-no-recursion): once for each digit, at most.
  void fill(std::vector<Record>& window, std::size_t limit, bool may_cut,
            const Deliver& deliver) const {
    for (std::size_t part = 0; part < shuffle_.partitions(); ++part) {
      const std::uint64_t size = shuffle_.size(part);
      if (size <= limit) {
        if (window.size() + size > limit) deliver();
        append_sorted(part, limit, window);
      } else if (const auto [low, high] = range_of(part); low != high) {
        RecordSort finer(low, high, shuffle_.space());
        copy(part, Writer(finer));
        finer.fill(window, limit, may_cut, deliver);
      } else {
        deliver();
        shuffle_.read(part, [&](const Record& record) {
          window.push_back(record);
          if (may_cut && window.size() == limit) deliver();
        });
      }
    }
  }

  std::pair<Key, Key> range_of(std::size_t part) const {
    std::pair<Key, Key> range = {~Key{0}, 0};
    shuffle_.read(part, [&](const Record& record) {
      range = {std::min(range.first, record.key()),
               std::max(range.second, record.key())};
    });
    return range;
  }

  void copy(std::size_t part, Writer writer) const {
    shuffle_.read(part, [&](const Record& record) { writer.push(record); });
    writer.flush();
  }

  // By counting, if the partition has few enough keys for that to pay.
  void append_sorted(std::size_t part, std::size_t limit,
                     std::vector<Record>& window) const {
    const std::size_t start = window.size();
    const std::size_t size = shuffle_.size(part);
    const Key width = Key{1} << shift_;
    window.resize(start + size);
    const std::span<Record> sorted = std::span(window).subspan(start);
    if (width > std::min(limit, 32 * size)) {
      auto next = sorted.begin();
      shuffle_.read(part, [&](const Record& record) { *next++ = record; });
      std::ranges::stable_sort(sorted, {}, &Record::key);
      return;
    }
    const auto digit = [&](const Record& record) {
      return static_cast<std::size_t>((record.key() - lowest_) & (width - 1));
    };
    std::vector<std::size_t> next(static_cast<std::size_t>(width) + 1);
    shuffle_.read(part,
                  [&](const Record& record) { ++next[digit(record) + 1]; });
    std::partial_sum(next.begin(), next.end(), next.begin());
    shuffle_.read(part, [&](const Record& record) {
      sorted[next[digit(record)]++] = record;
    });
  }

  Key lowest_;
  int shift_;
  Shuffle<Record> shuffle_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SPILL_RECORD_SORT_H_
