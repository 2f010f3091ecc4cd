#ifndef TABSKETCH_SRC_SKETCH_MINHASH_H_
#define TABSKETCH_SRC_SKETCH_MINHASH_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "kernels/sketch/minhash.h"
#include "src/sketch/aligned_engine.h"

namespace tabsketch::internal {

class MinHashEngine final : public AlignedEngine {
 public:
  MinHashEngine(std::size_t size, std::uint64_t seed);

  MinHashTables tables() const {
    return {wide_.get(), narrow_.get(), twister_.data(), size_};
  }

  void update(std::span<const std::uint64_t> keys,
              std::uint32_t* slots) const override;
  void update(std::span<const std::uint32_t> keys,
              std::uint32_t* slots) const override;

 private:
  std::size_t size_;
  std::unique_ptr<MinHashTile<kWideTile>[]> wide_;
  std::unique_ptr<MinHashTile<kNarrowTile>> narrow_;
  alignas(64) std::array<std::uint8_t, std::size_t{8} * 256> twister_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_MINHASH_H_
