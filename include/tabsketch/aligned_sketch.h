// Aligned sketches: the values that FastSketcher, MinHasher and
// WeightedSketcher return. Slot j of two sketches is equal with probability J,
// their sets' Jaccard similarity.

#ifndef TABSKETCH_ALIGNED_SKETCH_H_
#define TABSKETCH_ALIGNED_SKETCH_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "tabsketch/attributes.h"
#include "tabsketch/basic_sketch.h"
#include "tabsketch/binds_as.h"
#include "tabsketch/estimate.h"
#include "tabsketch/row_batch.h"

namespace tabsketch {

enum class AlignedKind : std::uint8_t {
  kFast,
  kMinHash,
  kWeighted,
  kDenseOph,  // From aligned() in oph.h. No sketcher makes these.
};

// "fast", "minhash", "weighted" or "aligned-oph".
std::string_view name_of(AlignedKind kind);

// What two aligned sketches must share to be compared or merged.
struct AlignedParameters {
  AlignedKind kind = AlignedKind::kFast;
  std::size_t size = 128;
  std::uint64_t seed = 0;
  // MinHash and the weighted sketch have hashes of their own: leave this alone.
  HashFamily hash = HashFamily::kMixedTabulation;
  KeyKind keys = {};

  friend constexpr bool operator==(const AlignedParameters& a,
                                   const AlignedParameters& b) {
    return a.kind == b.kind && a.size == b.size && a.seed == b.seed &&
           a.hash == b.hash;
  }
};

// Every slot of the empty set's sketch holds this.
inline constexpr std::uint32_t kEmptySlot = 0xFFFFFFFF;

// A sketch whose slots belong to someone else: a row of a batch, say.
class AlignedView {
 public:
  // Throws InvalidArgument unless there are parameters.size slots, and that
  // size is within the kind's limits.
  AlignedView(const AlignedParameters& parameters,
              std::span<const std::uint32_t> slots);

  const AlignedParameters& parameters() const { return parameters_; }
  AlignedKind kind() const { return parameters_.kind; }
  std::size_t size() const { return parameters_.size; }
  std::uint64_t seed() const { return parameters_.seed; }
  std::span<const std::uint32_t> slots() const { return {slots_, size()}; }

  // Whether this is the sketch of the empty set.
  bool empty() const;

 private:
  AlignedParameters parameters_;
  const std::uint32_t* slots_;
};

// A sketch that owns its slots, 4 bytes each.
class AlignedSketch {
 public:
  using Parameters = AlignedParameters;
  using Entry = std::uint32_t;

  // The sketch of the empty set.
  explicit AlignedSketch(const AlignedParameters& parameters = {});
  // Adopts slots that a sketcher with these parameters wrote.
  AlignedSketch(const AlignedParameters& parameters,
                std::vector<std::uint32_t> slots);
  // Converts both ways, as std::string and std::string_view do.
  AlignedSketch(AlignedView view);  // NOLINT(google-explicit-constructor)
  // NOLINTNEXTLINE(google-explicit-constructor)
  operator AlignedView() const TABSKETCH_LIFETIME_BOUND {
    return {parameters_, slots_};
  }

  const AlignedParameters& parameters() const { return parameters_; }
  AlignedKind kind() const { return parameters_.kind; }
  std::size_t size() const { return parameters_.size; }
  std::uint64_t seed() const { return parameters_.seed; }
  std::span<const Entry> slots() const TABSKETCH_LIFETIME_BOUND {
    return slots_;
  }
  // The slots, under the name that every other sketch uses.
  std::span<const Entry> entries() const TABSKETCH_LIFETIME_BOUND {
    return slots_;
  }

  // Whether this is the sketch of the empty set.
  bool empty() const { return AlignedView(parameters_, slots_).empty(); }

 private:
  friend void merge_into(AlignedSketch& sketch, AlignedView other);

  AlignedParameters parameters_;
  std::vector<std::uint32_t> slots_;
};

template <>
struct SketchTypes<AlignedSketch> {
  using Argument = AlignedView;
  using Batch = RowBatch<AlignedSketch>;
  using Row = AlignedView;
  static constexpr bool kRowIsView = true;
};

using AlignedBatch = RowBatch<AlignedSketch>;

// Equal parameters and equal slots.
bool operator==(AlignedView a, AlignedView b);

// The functions below take O(size) per pair, and throw UnlikeSketches if the
// parameters differ.

// The share of equal slots: an unbiased estimate of |A ∩ B| / |A ∪ B|, with a
// standard error of at most sqrt(J (1 - J) / size). J(∅, A) = 0 and
// J(∅, ∅) = 1, exactly.
Estimate jaccard(AlignedView a, AlignedView b);

// jaccard(query, rows[i]).value for every row.
std::vector<double> jaccard(AlignedView query, const AlignedBatch& rows);
void jaccard(AlignedView query, const AlignedBatch& rows,
             std::span<double> out);

// The sketch of the union of the two sets. Throws InvalidArgument on kDenseOph.
AlignedSketch merge(AlignedView a, AlignedView b);

// sketch = merge(sketch, other), with no allocation.
void merge_into(AlignedSketch& sketch, AlignedView other);

}  // namespace tabsketch

TABSKETCH_BINDS_AS(AlignedParameters, &T::kind, &T::size, &T::seed);

#endif  // TABSKETCH_ALIGNED_SKETCH_H_
