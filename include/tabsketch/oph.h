// One-permutation hashing (Li, Owen and Zhang): one hash per key picks a bin,
// and each bin keeps its minimum. Order and repeats do not matter.
//
// Cost: O(n + k) for n keys and k bins of 4 bytes.
// Guarantee: on mixed tabulation the estimate concentrates as under a truly
// random function (Dahlgaard, Knudsen, Rotenberg and Thorup).

#ifndef TABSKETCH_OPH_H_
#define TABSKETCH_OPH_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "tabsketch/aligned_sketch.h"
#include "tabsketch/basic_sketch.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/binds_as.h"
#include "tabsketch/estimate.h"

namespace tabsketch {

struct OphParameters {
  static constexpr std::size_t kMaxSize = 65536;

  std::size_t size = 128;  // Bins, from 1 to kMaxSize.
  std::uint64_t seed = 0;
  HashFamily hash = HashFamily::kMixedTabulation;
  KeyKind keys = {};

  friend constexpr bool operator==(const OphParameters& a,
                                   const OphParameters& b) {
    return a.size == b.size && a.seed == b.seed && a.hash == b.hash;
  }
};

// Entry j is the minimum of bin j, or 0xFFFFFFFF if no key fell there.
using OphSketch = BasicSketch<OphParameters, std::uint32_t>;
using OphSketcher = RowSketcher<OphSketch>;
using OphStream = BasicStream<OphSketch>;
using OphBatch = RowBatch<OphSketch>;

enum class Densification : std::uint8_t {
  // Shrivastava: an empty bin probes random bins until it finds a filled one.
  // O(k² / filled bins). The seed picks them, even for ready-made hashes.
  kOptimal,
  // Shrivastava and Li: an empty bin copies the nearest filled one to its left
  // or right. O(k), with more variance on small sets.
  kRotation,
};

// An OPH sketch whose empty bins have borrowed from the others, so that slot j
// of two sketches is equal with probability J. It is final: it can be compared
// but neither merged nor added to.
class DenseOphSketch {
 public:
  // Adopts what densify() gave. Throws InvalidArgument if it cannot have.
  DenseOphSketch(const OphParameters& parameters, Densification densification,
                 std::size_t filled_bins, std::vector<std::uint32_t> slots);

  const OphParameters& parameters() const { return parameters_; }
  std::size_t size() const { return parameters_.size; }
  std::uint64_t seed() const { return parameters_.seed; }
  Densification densification() const { return densification_; }
  // The number of bins that had no need to borrow.
  std::size_t filled_bins() const { return filled_bins_; }
  std::span<const std::uint32_t> slots() const { return slots_; }
  bool empty() const { return filled_bins_ == 0; }

  friend bool operator==(const DenseOphSketch&,
                         const DenseOphSketch&) = default;

 private:
  OphParameters parameters_;
  Densification densification_;
  std::size_t filled_bins_;
  std::vector<std::uint32_t> slots_;
};

DenseOphSketch densify(const OphSketch& sketch,
                       Densification densification = Densification::kOptimal);

// The same slots as an AlignedSketch, for LshIndex and BBitSignature. O(k).
// That does not know how many slots were borrowed, so its intervals assume the
// worst. Throws InvalidArgument on Densification::kRotation: neighbouring slots
// borrow from the same bin there, so a band's slots do not agree independently.
AlignedSketch aligned(const DenseOphSketch& sketch);

// The functions below take O(k), and throw UnlikeSketches if the parameters
// differ. J(∅, A) = 0 and J(∅, ∅) = 1, exactly.

// Equal bins, as a share of the bins that either set fills. Unbiased.
Estimate jaccard(const OphSketch& a, const OphSketch& b);

// The share of equal slots. Unbiased; the interval widens as more are borrowed.
Estimate jaccard(const DenseOphSketch& a, const DenseOphSketch& b);

// The sketch of the union of the two sets.
OphSketch merge(const OphSketch& a, const OphSketch& b);

// sketch = merge(sketch, other), with no allocation.
void merge_into(OphSketch& sketch, const OphSketch& other);

}  // namespace tabsketch

TABSKETCH_BINDS_AS(OphParameters, &T::size, &T::seed, &T::hash);

#endif  // TABSKETCH_OPH_H_
