// The aligned sketches' place in the sketcher framework.

#ifndef TABSKETCH_SRC_SKETCH_ALIGNED_TABLES_H_
#define TABSKETCH_SRC_SKETCH_ALIGNED_TABLES_H_

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>

#include "src/sketch/aligned_engine.h"
#include "src/sketch/row_sketcher-inl.h"

namespace tabsketch::internal {

class AlignedTables {
 public:
  explicit AlignedTables(const AlignedParameters& parameters);

  const AlignedEngine& engine() const { return *engine_; }

  // However few its keys, an update costs O(size), and for all but MinHash
  // O(size log size) on a small set. So wait for about as many keys as that.
  std::size_t block() const { return block_; }
  void check_32_bit_keys() const;

 private:
  HashFamily family_;
  std::size_t block_;
  std::unique_ptr<const AlignedEngine> engine_;
};

template <>
struct Rules<AlignedSketch> : RowRules<AlignedSketch, kEmptySlot> {
  using Tables = AlignedTables;
  struct Cursor {};

  static Entry join(Entry a, Entry b) { return std::min(a, b); }

  template <class Key>
  static void enter(const AlignedTables& tables, std::span<const Key> keys,
                    std::span<Entry> slots, Cursor /*cursor*/) {
    tables.engine().update(keys, slots.data());
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_ALIGNED_TABLES_H_
