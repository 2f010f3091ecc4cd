// Darts rain on each key, at random heights and times, and each belongs to a
// random slot. A key of weight w catches those below height w, and a slot is
// the time of its first dart that was caught. That is the idea of Christiani's
// DartMinHash; docs/specification-sketches.md has this form of it.

#ifndef TABSKETCH_SRC_SKETCH_WEIGHTED_H_
#define TABSKETCH_SRC_SKETCH_WEIGHTED_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "kernels/hash/hash_run.h"
#include "src/sketch/aligned_engine.h"

namespace tabsketch::internal {

class WeightedEngine final : public AlignedEngine {
 public:
  WeightedEngine(std::size_t size, std::uint64_t seed);

  void update(std::span<const std::uint64_t> keys,
              std::uint32_t* slots) const override;
  void update(std::span<const std::uint32_t> keys,
              std::uint32_t* slots) const override;

  // With a valid weight for each key, or null for all 1.
  template <class Key>
  void update(std::span<const Key> keys, const double* weights,
              std::uint32_t* slots, bool distinct = false) const;

 private:
  std::size_t size_;
  std::unique_ptr<const KeyHashes> aes_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_WEIGHTED_H_
