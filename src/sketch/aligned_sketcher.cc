#include "tabsketch/aligned_sketcher.h"

#include <algorithm>
#include <memory>

#include "dispatch/override.h"
#include "src/hash/hash_source.h"
#include "src/sketch/fast_sketch.h"
#include "src/sketch/minhash.h"
#include "src/sketch/row_sketcher-inl.h"

namespace tabsketch {
namespace internal {

class AlignedTables {
 public:
  explicit AlignedTables(const AlignedParameters& parameters)
      : family_(parameters.hash) {
    // An invalid environment is reported now, not halfway through an output.
    current_override();
    const std::size_t size = parameters.size;
    if (parameters.kind == AlignedKind::kMinHash) {
      block_ = std::max(block_, size);
      engine_ = std::make_unique<MinHashEngine>(size, parameters.seed);
      return;
    }
    block_ = std::max(block_, 8 * size);
    if (family_ == HashFamily::kMixedTabulation) {
      engine_ = std::make_unique<FastSketchEngine>(size, parameters.seed);
    } else {
      engine_ =
          std::make_unique<FamilySketchEngine>(size, parameters.seed, family_);
    }
  }

  const AlignedEngine& engine() const { return *engine_; }

  // However few its keys, an update costs O(size), and for the fast sketch of a
  // small set O(size log size). So wait for about as many keys as that.
  std::size_t block() const { return block_; }
  void check_32_bit_keys() const { internal::check_32_bit_keys(family_); }

 private:
  HashFamily family_;
  std::size_t block_ = 1024;
  std::unique_ptr<const AlignedEngine> engine_;
};

template <>
struct Rules<AlignedSketch> : RowRules<AlignedSketch, kEmptySlot> {
  using Tables = AlignedTables;
  struct Cursor {};

  template <class Key>
  static void enter(const AlignedTables& tables, std::span<const Key> keys,
                    std::span<Entry> slots, Cursor /*cursor*/) {
    tables.engine().update(keys, slots.data());
  }
};

}  // namespace internal

template class BasicSketcher<AlignedSketch>;
template class RowSketcher<AlignedSketch>;
template class BasicStream<AlignedSketch>;
template class RowBatch<AlignedSketch>;

}  // namespace tabsketch
