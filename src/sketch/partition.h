// Sketches over a k-partition: the low bits of a hash pick an entry of a row,
// and the top bits compete for it. Rules<Sketch> derives from PartitionRules
// and adds
//   update(row, hash), which enters one hash, and
//   limit(row), above which no hash can change the row.

#ifndef TABSKETCH_SRC_SKETCH_PARTITION_H_
#define TABSKETCH_SRC_SKETCH_PARTITION_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "src/hash/hash_source.h"
#include "src/sketch/row_sketcher-inl.h"

namespace tabsketch::internal {

// An old limit is never wrong, only loose. Finding a new one reads the whole
// row, so it waits until enough hashes have passed to pay for that.
struct RowLimit {
  std::uint64_t value = kNoLimit;
  std::size_t passed = 0;
};

template <class Sketch>
struct RowSink {
  std::span<typename Sketch::Entry> row;
  RowLimit& current;

  std::uint64_t limit() {
    if (current.passed > row.size() / 4) {
      current = {Rules<Sketch>::limit(row), 0};
    }
    return current.value;
  }

  std::span<const std::uint8_t> registers()
      const requires Rules<Sketch>::kHasRegisters {
    return row;
  }

  void absorb(std::span<const std::uint64_t> hashes) {
    const auto local = row;  // A store of a byte could alias the member.
    for (const std::uint64_t hash : hashes) Rules<Sketch>::update(local, hash);
    current.passed += hashes.size();
  }
};

template <class Sketch, typename Sketch::Entry kEmpty>
struct PartitionRules : RowRules<Sketch, kEmpty> {
  using Tables = HashSource;
  using Cursor = RowLimit;

  static constexpr bool kHasRegisters = false;

  template <class Key>
  static void enter(const HashSource& source, std::span<const Key> keys,
                    std::span<typename Sketch::Entry> row, RowLimit& limit) {
    RowSink<Sketch> sink{row, limit};
    source.feed(keys, sink);
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_PARTITION_H_
