#include "tabsketch/aligned_sketcher.h"

#include <algorithm>
#include <memory>

#include "dispatch/override.h"
#include "src/sketch/fast_sketch.h"
#include "src/sketch/minhash.h"
#include "src/sketch/row_sketcher-inl.h"

namespace tabsketch {
namespace internal {

class AlignedTables {
 public:
  explicit AlignedTables(const AlignedParameters& parameters)
      : block_(std::max<std::size_t>(1024, parameters.size)) {
    // An invalid environment is reported now, not halfway through an output.
    current_override();
    if (parameters.hash != HashFamily::kMixedTabulation) {
      throw InvalidArgument("this sketch cannot use the hash family " +
                            text_of(parameters.hash));
    }
    if (parameters.kind == AlignedKind::kFast) {
      engine_ =
          std::make_unique<FastSketchEngine>(parameters.size, parameters.seed);
    } else {
      engine_ =
          std::make_unique<MinHashEngine>(parameters.size, parameters.seed);
    }
  }

  const AlignedEngine& engine() const { return *engine_; }

  // An update costs O(size) however few its keys, so wait for as many as that.
  std::size_t block() const { return block_; }
  static void check_32_bit_keys() {}

 private:
  std::size_t block_;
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
