// Sketches that keep a list of small hashes: bottom-k, rarity and windows. New
// hashes gather in a buffer, and are folded in together. Rules<Sketch> derives
// from SampleRules and adds
//   fold(parameters, entries, fresh), which enters the buffer's hashes and
//     returns a limit above which no hash matters;
//   kBufferFactor, the buffer's length as a multiple of the list's.

#ifndef TABSKETCH_SRC_SKETCH_SAMPLE_H_
#define TABSKETCH_SRC_SKETCH_SAMPLE_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "src/hash/hash_source.h"
#include "src/sketch/sketcher-inl.h"
#include "tabsketch/error.h"

namespace tabsketch {

// Windows and rarity build these, whose Rules are in other source files.
extern template class BasicSketch<BottomKParameters, std::uint64_t>;
extern template class BasicSketch<BottomKParameters, CountedHash>;

namespace internal {

// Sorts in linear expected time if the hashes are uniform below some bound, and
// in O(n log n) whatever they are.
void sort_hashes(std::vector<std::uint64_t>& hashes);

// The k smallest of the hashes, each with the number of its occurrences.
std::vector<CountedHash> count_smallest(std::vector<std::uint64_t>& hashes,
                                        std::size_t k);

// The number of distinct keys whose k smallest hashes these are.
Estimate count_from_smallest(std::span<const std::uint64_t> smallest,
                             std::size_t k);

inline std::uint64_t hash_of(std::uint64_t entry) { return entry; }
inline std::uint64_t hash_of(const CountedHash& entry) { return entry.hash; }

// Throws InvalidArgument unless there are at most k, with increasing hashes.
template <class Entry>
void check_smallest(std::span<const Entry> entries, std::size_t k) {
  check_range("the number of hashes", entries.size(), 0, k);
  for (std::size_t i = 1; i < entries.size(); ++i) {
    if (hash_of(entries[i - 1]) < hash_of(entries[i])) continue;
    throw InvalidArgument("the hashes do not increase at index " + text_of(i));
  }
}

template <class Entry>
std::uint64_t limit_of_smallest(const std::vector<Entry>& entries,
                                std::size_t k) {
  return entries.size() == k ? hash_of(entries.back()) : kNoLimit;
}

template <class Sketch>
struct SampleRules {
  using Parameters = typename Sketch::Parameters;
  using Entry = typename Sketch::Entry;
  using Tables = HashSource;

  static constexpr std::size_t kBufferFactor = 1;

  static std::vector<Entry> no_entries(const Parameters& /*parameters*/) {
    return {};
  }

  static bool is_empty(std::span<const Entry> entries) {
    return entries.empty();
  }

  class State {
   public:
    explicit State(const Parameters& parameters) : parameters_(parameters) {}
    State(const Parameters& parameters, const Sketch& start)
        : parameters_(parameters),
          entries_(start.entries().begin(), start.entries().end()) {}

    template <class Key>
    void add(const HashSource& source, std::span<const Key> keys) {
      source.feed(keys, *this);
    }

    std::uint64_t limit() {
      const std::size_t length = std::max(entries_.size(), parameters_.size);
      if (fresh_.size() >= Rules<Sketch>::kBufferFactor * length) flush();
      return limit_;
    }

    void absorb(std::span<const std::uint64_t> hashes) {
      fresh_.insert(fresh_.end(), hashes.begin(), hashes.end());
    }

    Sketch finish() && {
      flush();
      entries_.shrink_to_fit();
      return {parameters_, std::move(entries_)};
    }

   private:
    void flush() {
      limit_ = Rules<Sketch>::fold(parameters_, entries_, fresh_);
      fresh_.clear();
    }

    Parameters parameters_;
    std::vector<Entry> entries_;
    std::vector<std::uint64_t> fresh_;
    std::uint64_t limit_ = kNoLimit;
  };
};

}  // namespace internal
}  // namespace tabsketch

#endif  // TABSKETCH_SRC_SKETCH_SAMPLE_H_
