#ifndef TABSKETCH_SRC_DEDUP_SET_USES_H_
#define TABSKETCH_SRC_DEDUP_SET_USES_H_

#include <atomic>
#include <bit>
#include <cstdint>
#include <vector>

#include "src/dedup/work.h"

namespace tabsketch::internal {

// Finds the documents whose set is needed to check more than one document. Most
// near-duplicates come in twos, and their sets need not be stored.
//
// A cell holds a document and the one that it was last needed for. Whatever is
// pushed out of a cell counts as reused, so a table that is too small only
// marks too many. Threads may add at once.
class SetUses {
 public:
  SetUses(std::uint64_t cells, DocumentBits& reused)
      : cells_(std::bit_floor(cells | 1)), reused_(reused) {}

  // The set of `id` is needed to check `document`.
  void add(std::uint64_t id, std::uint64_t document) {
    if (reused_.test(id)) return;
    std::atomic<std::uint64_t>& cell = cells_[id & (cells_.size() - 1)];
    const std::uint64_t use = id << 32 | (document + 1);
    if (cell.load(std::memory_order_relaxed) == use) return;
    const std::uint64_t before = cell.exchange(use);
    if (before != 0 && before != use) reused_.set(before >> 32);
  }

 private:
  std::vector<std::atomic<std::uint64_t>> cells_;
  DocumentBits& reused_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_DEDUP_SET_USES_H_
