// Finds all of an LshTable's rows that are similar to a sketch, for listing
// pairs, at a cost that a shared template does not make quadratic.
//
// Documents with a template share band keys, though few of them are similar.
// So a band key that has many rows is not followed. Those rows are *crowded*,
// and are found by their rarest slots: two sketches that agree in m of t slots
// agree in one of the t - m + 1 rarest of each. The result is the same.

#ifndef TABSKETCH_SRC_LSH_SIMILAR_ROWS_H_
#define TABSKETCH_SRC_LSH_SIMILAR_ROWS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "src/lsh/lsh_table.h"

namespace tabsketch::internal {

// Threads may search at once. The table must not change.
class SimilarRows {
 public:
  // If the crowded rows need more than `memory` bytes, all keys are followed.
  SimilarRows(const LshTable& table, std::uint64_t memory,
              const std::function<void()>& poll);

  // The rows below `end` that would have to be compared, in increasing order.
  std::vector<LshRow> to_compare(const LshTable::Probe& probe,
                                 LshRow end) const;
  // Those that are candidates and whose estimate reaches the threshold.
  std::vector<Match> matches(AlignedView sketch, LshRow end) const;

 private:
  void find_crowded(const std::function<void()>& poll);
  // Hashes of a slot's number and value.
  std::vector<std::uint64_t> rarest_slots(AlignedView sketch) const;

  const LshTable& table_;
  std::size_t rare_;  // t - m + 1.
  // By band and row: whether the row's key has many. Empty if none is crowded.
  std::vector<std::vector<bool>> is_common_;
  std::vector<LshRow> crowded_;
  std::vector<std::uint32_t> counters_;  // Of the crowded rows' slots.
  RowMap by_slot_;  // Its rows rare_ × i and on stand for crowded_[i].
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_LSH_SIMILAR_ROWS_H_
