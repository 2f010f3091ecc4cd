// Sketches of weighted sets, such as rows of term weights or histograms.

#ifndef TABSKETCH_WEIGHTED_H_
#define TABSKETCH_WEIGHTED_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "tabsketch/aligned_sketcher.h"

namespace tabsketch {

// Slot j of two sketches is equal with probability Σ min(a, b) / Σ max(a, b),
// the weighted Jaccard similarity. They are AlignedSketches, so jaccard(),
// BBitSignature and LshIndex take them. merge() gives each key the larger of
// its two weights, which is also how to add weighted keys in pieces.
//
// Any finite weight from 0 up is valid. A key of weight 0 is absent, and a
// repeated key counts once, with its largest weight. The calls without weights
// give every key the weight 1.
//
// Cost: O(n + t log t) expected for n keys and t slots, at any scale of
// weights. Guarantee: independent slots, and a bias below 10^-6 for up to 10^6
// keys a slot, if AES-128 cannot be told from a random permutation.
class WeightedSketcher : public AlignedSketcher {
 public:
  static constexpr std::size_t kMaxSize = 65536;

  // Throws InvalidArgument unless 1 <= options.size <= kMaxSize. The hash is
  // always AES, and options.hash must be left alone.
  explicit WeightedSketcher(const SketchOptions& options = {})
      : AlignedSketcher({AlignedKind::kWeighted, options.size, options.seed,
                         options.hash}) {}

  // The calls below throw InvalidArgument if the lengths differ, or if a weight
  // is negative, infinite or NaN, or if a row of a column has no value.

  using AlignedSketcher::sketch;
  AlignedSketch sketch(std::span<const std::uint64_t> keys,
                       std::span<const double> weights) const;
  AlignedSketch sketch(std::span<const std::uint32_t> keys,
                       std::span<const double> weights) const;
  template <class = void>
  AlignedSketch sketch(const Column& values,
                       std::span<const double> weights) const {
    const std::uint64_t offsets[] = {0, values.size()};
    return AlignedSketch(
        sketch_weighted_column(values, weights, offsets, 1)[0]);
  }

  // The rows of a matrix in compressed sparse row form: its column indices, its
  // values and its row offsets, which are as count_sets() describes.
  using AlignedSketcher::sketch_batch;
  AlignedBatch sketch_batch(std::span<const std::uint64_t> keys,
                            std::span<const double> weights,
                            std::span<const std::uint64_t> offsets,
                            std::size_t threads = 1) const;
  AlignedBatch sketch_batch(std::span<const std::uint32_t> keys,
                            std::span<const double> weights,
                            std::span<const std::uint64_t> offsets,
                            std::size_t threads = 1) const;
  template <class = void>
  AlignedBatch sketch_batch(const Column& values,
                            std::span<const double> weights,
                            std::span<const std::uint64_t> offsets,
                            std::size_t threads = 1) const {
    return sketch_weighted_column(values, weights, offsets, threads);
  }

 private:
  AlignedBatch sketch_weighted_column(const Column& values,
                                      std::span<const double> weights,
                                      std::span<const std::uint64_t> offsets,
                                      std::size_t threads) const;
};

}  // namespace tabsketch

#endif  // TABSKETCH_WEIGHTED_H_
