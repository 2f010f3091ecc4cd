// Sketches over a k-partition: the low bits of a hash pick an entry of a row,
// and the top bits compete for it. Rules<Sketch> derives from PartitionRules,
// with the sketch's rule from kernels/sketch/reduce.h.

#ifndef TABSKETCH_SRC_SKETCH_PARTITION_H_
#define TABSKETCH_SRC_SKETCH_PARTITION_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "dispatch/dispatch.h"
#include "kernels/sketch/reduce.h"
#include "src/hash/hash_source.h"
#include "src/sketch/row_sketcher-inl.h"

namespace tabsketch::internal {

template <class Rule>
struct RowSink {
  static constexpr bool kDropsHashes = true;

  std::span<typename Rule::Entry> row;
  RowLimit& current;

  std::uint64_t limit() const { return current.value; }

  Registers registers() const requires requires { Rule::kWanted; }
  {
    static constexpr RankCeilings kCeilings = ceilings_of(Rule::kWanted);
    return {row, &kCeilings};
  }

  void absorb(std::span<const std::uint64_t> hashes) {
    dispatch<ReduceKernel<Rule>>({row.size(), &current}, hashes.data(),
                                 hashes.size(), row.data());
  }
};

template <class Sketch, class ReduceRule, typename Sketch::Entry kEmpty>
struct PartitionRules : RowRules<Sketch, kEmpty> {
  using Rule = ReduceRule;
  using Tables = HashSource;
  using Cursor = RowLimit;

  template <class Key>
  static void enter(const HashSource& source, std::span<const Key> keys,
                    std::span<typename Sketch::Entry> row, RowLimit& limit) {
    RowSink<Rule> sink{row, limit};
    source.feed(keys, sink);
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_PARTITION_H_
