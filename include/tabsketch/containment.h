// Finds short documents inside long ones, such as a test question inside a web
// page. Their Jaccard similarity is near 0, so sketches cannot.

#ifndef TABSKETCH_CONTAINMENT_H_
#define TABSKETCH_CONTAINMENT_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace tabsketch {

// One of the index's sets, and the share of its keys that the query holds.
struct Contained {
  std::uint64_t id = 0;
  double share = 0;

  friend bool operator==(const Contained&, const Contained&) = default;
};

// Immutable, cheap to copy and safe to share among threads.
//
// Guarantee: exact. Nothing is estimated, and nothing is missed.
// Memory: 8 bytes for each key, and about 24 more for a share 1 - share of
// them.
class ContainmentIndex {
 public:
  // Set i is keys[offsets[i]] up to but excluding keys[offsets[i + 1]], in any
  // order and with any repeats. An empty set is never found. Throws
  // InvalidArgument unless 0 < share <= 1, or if offsets is empty, decreases,
  // or overruns the keys.
  ContainmentIndex(std::vector<std::uint64_t> keys,
                   std::vector<std::uint64_t> offsets, double share);

  // The set of which `keys` hold the largest share (the first, in a tie), if
  // that reaches the index's share.
  //
  // Cost: O(keys), and the size of each set whose rarest keys are among them.
  std::optional<Contained> find(std::span<const std::uint64_t> keys) const;

  // The heap memory held, in bytes.
  std::size_t memory_usage() const;

 private:
  struct Tables;
  std::shared_ptr<const Tables> tables_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_CONTAINMENT_H_
