// How locality-sensitive hashing cuts an aligned sketch into bands. Two
// sketches are candidates if they agree on every slot of some band.

#ifndef TABSKETCH_LSH_PLAN_H_
#define TABSKETCH_LSH_PLAN_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "tabsketch/aligned_sketch.h"

namespace tabsketch {

namespace internal {
class LshTable;
}  // namespace internal

enum class LshScheme : std::uint8_t {
  // Disjoint runs of slots.
  kBanding,
  // The L × K table of Dahlgaard, Knudsen and Thorup, section III: a band draws
  // one slot from each of K parts of the sketch. Bands may overlap, so they can
  // be longer and more: fewer false candidates, for more time and memory.
  kSampled,
};

struct LshOptions {
  double threshold = 0.8;  // The Jaccard similarity sought: above 0, up to 1.
  // The chance that a pair at the threshold is a candidate: between 0 and 1.
  double recall = 0.95;
  LshScheme scheme = LshScheme::kBanding;
  std::size_t bands = 0;  // L; 0 means the fewest that reach the recall.
  std::size_t rows = 0;   // K, slots per band; 0 means the most that do.
};

// Immutable and safe to share among threads. The same arguments give the same
// band keys on every machine.
class LshPlan {
 public:
  static constexpr std::size_t kMaxBands = 256;
  static constexpr std::size_t kMaxSampledRows = 512;

  // Left to choose, takes at most 32 bands unless single slots need more.
  // Throws InvalidArgument if an option is out of range, or if sketches of this
  // size cannot reach the recall.
  explicit LshPlan(const AlignedParameters& parameters,
                   const LshOptions& options = {});

  const AlignedParameters& parameters() const { return parameters_; }
  double threshold() const { return threshold_; }
  LshScheme scheme() const { return scheme_; }
  std::size_t bands() const { return bands_; }
  std::size_t rows() const { return rows_; }

  // The predicted chance, over the seed, that two sets of this similarity are
  // candidates. Searches then keep the candidates whose estimate reaches the
  // threshold: half of those right at it, and nearly all that lie three
  // standard errors above. Throws InvalidArgument unless 0 <= similarity <= 1.
  double recall(double similarity) const;
  double recall() const { return recall(threshold_); }

  // One key per band, in O(bands × rows). Candidates share a key. Other
  // sketches, or other bands, do so with a chance of at most 2^-32. Throws
  // UnlikeSketches if the parameters differ.
  std::vector<std::uint64_t> band_keys(AlignedView sketch) const;
  void band_keys(AlignedView sketch, std::span<std::uint64_t> out) const;
  // A row of bands() keys for each sketch.
  std::vector<std::uint64_t> band_keys(const AlignedBatch& sketches) const;

  // Whether the two agree on a whole band. Empty sketches never do.
  bool are_candidates(AlignedView a, AlignedView b) const;

  friend bool operator==(const LshPlan&, const LshPlan&) = default;

 private:
  friend class internal::LshTable;  // Learns the kind of keys from its rows.

  AlignedParameters parameters_;
  double threshold_;
  LshScheme scheme_;
  std::size_t bands_ = 0;
  std::size_t rows_ = 0;
  std::vector<std::uint32_t> positions_;    // bands_ × rows_.
  std::vector<std::uint64_t> multipliers_;  // bands_ × (1 + rows_).
};

}  // namespace tabsketch

#endif  // TABSKETCH_LSH_PLAN_H_
