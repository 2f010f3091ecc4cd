#ifndef TABSKETCH_SRC_SKETCH_ALIGNED_ENGINE_H_
#define TABSKETCH_SRC_SKETCH_ALIGNED_ENGINE_H_

#include <cstdint>
#include <span>

#include "tabsketch/aligned_sketch.h"

namespace tabsketch::internal {

// The tables of one kind of aligned sketch.
class AlignedEngine {
 public:
  virtual ~AlignedEngine() = default;

  // Turns the sketch of a set into that of its union with the keys.
  virtual void update(std::span<const std::uint64_t> keys,
                      std::uint32_t* slots) const = 0;
  virtual void update(std::span<const std::uint32_t> keys,
                      std::uint32_t* slots) const = 0;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_ALIGNED_ENGINE_H_
