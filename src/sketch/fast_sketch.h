#ifndef TABSKETCH_SRC_SKETCH_FAST_SKETCH_H_
#define TABSKETCH_SRC_SKETCH_FAST_SKETCH_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "kernels/sketch/fast_sketch.h"
#include "kernels/sketch/fast_sketch_family.h"
#include "src/sketch/aligned_engine.h"

namespace tabsketch::internal {

// On the default family.
class FastSketchEngine final : public AlignedEngine {
 public:
  FastSketchEngine(std::size_t size, std::uint64_t seed);

  const FastSketchTables& tables() const { return tables_; }

  void update(std::span<const std::uint64_t> keys,
              std::uint32_t* slots) const override;
  void update(std::span<const std::uint32_t> keys,
              std::uint32_t* slots) const override;

 private:
  template <class Key>
  void update_with(std::span<const Key> keys, std::uint32_t* slots) const;

  template <std::size_t kRounds>
  void fill_rows(std::size_t first, RoundRows<kRounds>& rows) const;

  void fill_planes();

  NarrowMixed mixed_;
  FastSketchPlanes planes_;
  RoundRows<kFewRounds> few_;
  std::array<std::uint32_t, std::size_t{4} * 256> second_;
  std::vector<std::uint64_t> rounds_;
  std::unique_ptr<RoundRows<kManyRounds>[]> many_;
  FastSketchTables tables_;
};

// On any other family.
class FamilySketchEngine final : public AlignedEngine {
 public:
  FamilySketchEngine(std::size_t size, std::uint64_t seed, HashFamily family);

  const FamilySketchTables& tables() const { return tables_; }

  void update(std::span<const std::uint64_t> keys,
              std::uint32_t* slots) const override;
  void update(std::span<const std::uint32_t> keys,
              std::uint32_t* slots) const override;

 private:
  std::unique_ptr<const KeyHashes> family_;
  FamilySketchTables tables_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_FAST_SKETCH_H_
