// The storage behind LshIndex and Deduplicator: sketches in numbered rows, and
// for each band a map from its key to the rows that have it.

#ifndef TABSKETCH_SRC_LSH_LSH_TABLE_H_
#define TABSKETCH_SRC_LSH_LSH_TABLE_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "src/lsh/row_map.h"
#include "tabsketch/lsh.h"

namespace tabsketch::internal {

inline constexpr std::size_t kRowsPerPoll = 1024;

class LshTable {
 public:
  // What a search learns about a sketch, and append() needs again.
  struct Probe {
    explicit Probe(AlignedView view) : sketch(view), empty(view.empty()) {}

    AlignedView sketch;
    bool empty;
    // Set only as far as the plan has bands.
    std::array<std::uint64_t, LshPlan::kMaxBands> keys;
    std::array<bool, LshPlan::kMaxBands> crowded;
  };

  explicit LshTable(LshPlan plan);

  const LshPlan& plan() const { return plan_; }
  // Removed rows included.
  LshRow rows() const { return static_cast<LshRow>(ids_.size()); }
  std::size_t size() const { return ids_.size() - removed_count_; }
  bool removed(LshRow row) const { return removed_[row]; }
  std::uint64_t id(LshRow row) const { return ids_[row]; }
  AlignedView sketch(LshRow row) const;
  const RowMap& band(std::size_t band) const { return bands_[band]; }
  std::size_t memory_usage() const;

  // The newest row with this id that is not removed, or kNoRow.
  LshRow find(std::uint64_t id) const;

  // Computes the band keys and starts to fetch their buckets.
  Probe probe(AlignedView sketch) const;

  // The rows that are candidates for the probe, in increasing
  // order. Marks the bands that lead to `crowd_limit` rows, unless that is 0.
  std::vector<LshRow> candidates(Probe& probe,
                                 std::size_t crowd_limit = 0) const;

  // jaccard(probe.sketch, sketch(row)).value, for a row that a band led to.
  double similarity(const Probe& probe, LshRow row) const;

  // Adds a row, which the bands marked as crowded will not lead to.
  void append(std::uint64_t id, const Probe& probe);

  // Calls add(), which appends rows without crowded bands. If it throws, they
  // are taken out again.
  void all_or_none(const std::function<void()>& add);

  // Renumbers the rows once half of them are removed.
  void remove(LshRow row);

 private:
  const std::uint32_t* slots(LshRow row) const {
    return &blocks_[row >> block_shift_][offset_in_block(row)];
  }
  std::size_t offset_in_block(LshRow row) const {
    return (row & ((1U << block_shift_) - 1)) * plan_.parameters().size;
  }

  LshPlan plan_;
  // The sketches lie in blocks, so that growth neither moves nor doubles them.
  int block_shift_;  // A block has 2 to this power rows.
  std::vector<std::vector<std::uint32_t>> blocks_;
  std::vector<std::uint64_t> ids_;
  std::vector<bool> removed_;
  std::size_t removed_count_ = 0;
  RowMap by_id_;
  std::vector<RowMap> bands_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_LSH_LSH_TABLE_H_
