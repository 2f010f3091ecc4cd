// Finds short documents inside long ones, such as a test question inside a web
// page. Their Jaccard similarity is near 0, so sketches cannot.

#ifndef TABSKETCH_CONTAINMENT_H_
#define TABSKETCH_CONTAINMENT_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tabsketch/dedup_engine.h"

namespace tabsketch {

// One of the index's sets, and the share of its keys that the query holds.
struct Contained {
  std::uint64_t id = 0;
  double share = 0;

  friend bool operator==(const Contained&, const Contained&) = default;
};

// Immutable, cheap to copy and safe to share among threads.
//
// Guarantee: find() is exact. Nothing is estimated, and nothing is missed.
// Memory: 8 bytes for each key, and about 24 more for a share 1 - share of
// them.
class ContainmentIndex {
 public:
  // Set i is keys[offsets[i]] up to but excluding keys[offsets[i + 1]], in any
  // order and with any repeats. An empty set is never found. Throws
  // InvalidArgument unless 0 < share <= 1, or if offsets is empty, decreases,
  // or overruns the keys. `poll` is called many times a second, and may throw
  // to stop.
  ContainmentIndex(std::vector<std::uint64_t> keys,
                   std::vector<std::uint64_t> offsets, double share,
                   const std::function<void()>& poll = {});

  std::size_t size() const;

  // The set of which `keys` hold the largest share (the first, in a tie), if
  // that reaches the index's share.
  //
  // Cost: O(keys), and the size of each candidate: a set whose rarest keys are
  // among them. Copies are one candidate, and so are sets that have nothing
  // else in common with the query than the same prompt.
  std::optional<Contained> find(std::span<const std::uint64_t> keys) const;

  // The same, except that each key leads to at most `limit` candidates, so the
  // cost does not grow with the index. The match's `jaccard` is the share.
  DedupEngine::Screened search(std::span<const std::uint64_t> keys,
                               std::size_t limit) const;

  // The heap memory held, in bytes.
  std::size_t memory_usage() const;

 private:
  struct Tables;
  std::shared_ptr<const Tables> tables_;
};

// The sets of a ContainmentIndex, gathered one by one.
class ContainmentSets {
 public:
  // The keys may be in any order, and have any repeats.
  void add(std::span<const std::uint64_t> keys);

  std::size_t size() const { return offsets_.size() - 1; }
  // Those that have one key. So has a text that is shorter than a shingle,
  // which is never found inside a longer one.
  std::size_t single_keys() const { return single_keys_; }
  // The most bytes that building an index of them takes.
  std::uint64_t memory_needed(double share) const;

  // As ContainmentIndex's constructor.
  ContainmentIndex index(double share,
                         const std::function<void()>& poll = {}) &&;

 private:
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint64_t> offsets_ = {0};
  std::size_t single_keys_ = 0;
};

// For DedupEngine::screen_with(), with the limit of
// DedupEngine::screen_limit().
DedupEngine::Screen screen_of(
    const ContainmentIndex& index,
    std::size_t crowd_limit = DedupRule::kDefaultCrowdLimit);

}  // namespace tabsketch

#endif  // TABSKETCH_CONTAINMENT_H_
