// What FastSketcher and MinHasher have in common: one set, a stream, or a
// batch of sets.

#ifndef TABSKETCH_ALIGNED_SKETCHER_H_
#define TABSKETCH_ALIGNED_SKETCHER_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "tabsketch/aligned_sketch.h"

namespace tabsketch {

namespace internal {
class AlignedEngine;
}  // namespace internal

class AlignedStream;

struct SketchOptions {
  std::size_t size = 128;  // Slots.
  std::uint64_t seed = 0;
};

// Owns the tables. Immutable, cheap to copy and safe to share among threads.
// Order and repeats among the keys do not matter, and a 32-bit key gives the
// same sketch as its zero extension, faster.
class AlignedSketcher {
 public:
  // The sketcher whose sketches have these parameters, for a kind that is
  // known only at run time. Throws InvalidArgument on a size out of range.
  explicit AlignedSketcher(const AlignedParameters& parameters);

  const AlignedParameters& parameters() const { return parameters_; }
  std::size_t size() const { return parameters_.size; }
  std::uint64_t seed() const { return parameters_.seed; }

  AlignedSketch sketch(std::span<const std::uint64_t> keys) const;
  AlignedSketch sketch(std::span<const std::uint32_t> keys) const;

  // Writes the size() slots to `out`. Allocates nothing.
  void sketch(std::span<const std::uint64_t> keys,
              std::span<std::uint32_t> out) const;
  void sketch(std::span<const std::uint32_t> keys,
              std::span<std::uint32_t> out) const;

  // Set i is keys[offsets[i]] up to but excluding keys[offsets[i + 1]].
  // `threads` never changes the result; 0 means one per core. Throws
  // InvalidArgument if offsets is empty, decreases, or overruns the keys.
  AlignedBatch sketch_batch(std::span<const std::uint64_t> keys,
                            std::span<const std::uint64_t> offsets,
                            std::size_t threads = 1) const;
  AlignedBatch sketch_batch(std::span<const std::uint32_t> keys,
                            std::span<const std::uint64_t> offsets,
                            std::size_t threads = 1) const;

  // Writes a row of size() slots per set to `out`. Allocates nothing per set.
  void sketch_batch(std::span<const std::uint64_t> keys,
                    std::span<const std::uint64_t> offsets,
                    std::span<std::uint32_t> out,
                    std::size_t threads = 1) const;
  void sketch_batch(std::span<const std::uint32_t> keys,
                    std::span<const std::uint64_t> offsets,
                    std::span<std::uint32_t> out,
                    std::size_t threads = 1) const;

  // A stream that starts from the empty set, or from the set behind `start`.
  // Throws UnlikeSketches if `start` has other parameters.
  AlignedStream stream() const;
  AlignedStream stream(AlignedView start) const;

 private:
  friend class AlignedStream;

  AlignedParameters parameters_;
  std::shared_ptr<const internal::AlignedEngine> engine_;
};

// A set that arrives in pieces, in O(size) memory. Any split into pieces ends
// in the sketch of the whole. Small pieces are buffered, so they cost little
// more per key than large ones.
class AlignedStream {
 public:
  void add(std::uint64_t key);
  void add(std::span<const std::uint64_t> keys);
  void add(std::span<const std::uint32_t> keys);

  // The sketch of all keys so far. The stream may go on afterwards.
  AlignedSketch sketch() const;

 private:
  friend class AlignedSketcher;

  AlignedStream(AlignedSketcher sketcher, std::span<const std::uint32_t> slots);

  template <class Key>
  void add_keys(std::span<const Key> keys);

  AlignedSketcher sketcher_;
  std::vector<std::uint32_t> slots_;
  std::vector<std::uint64_t> pending_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_ALIGNED_SKETCHER_H_
