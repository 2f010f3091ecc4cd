#include "src/lsh/similar_rows.h"

#include <algorithm>
#include <utility>

#include "src/lsh/key_set.h"

namespace tabsketch::internal {
namespace {

constexpr std::uint32_t kMostRowsFollowed = 128;
constexpr int kSlotCounterBits = 18;
constexpr std::uint64_t kBytesPerRareSlot = 32;

std::uint64_t slot_hash(AlignedView sketch, std::uint64_t slot) {
  return spread_key(slot << 32 | sketch.slots()[slot]);
}

std::size_t slot_counter(std::uint64_t hash) {
  return hash >> (64 - kSlotCounterBits);
}

// By the very division that gives an estimate.
std::size_t rare_slots_needed(const LshPlan& plan) {
  const std::size_t size = plan.parameters().size;
  std::size_t rare = 1;
  while (static_cast<double>(size - rare) / static_cast<double>(size) >=
         plan.threshold()) {
    ++rare;
  }
  return rare;
}

}  // namespace

SimilarRows::SimilarRows(const LshTable& table, std::uint64_t memory,
                         const std::function<void()>& poll)
    : table_(table), rare_(rare_slots_needed(table.plan())) {
  find_crowded(poll);
  const std::uint64_t entries = std::uint64_t{rare_} * crowded_.size();
  if (entries == 0 || entries >= RowMap::kMaxRows ||
      entries * kBytesPerRareSlot > memory) {
    is_common_.clear();
    return;
  }
  counters_.resize(std::size_t{1} << kSlotCounterBits);
  for (const LshRow row : crowded_) {
    poll();
    const AlignedView sketch = table.sketch(row);
    for (std::size_t slot = 0; slot < sketch.size(); ++slot) {
      ++counters_[slot_counter(slot_hash(sketch, slot))];
    }
  }
  LshRow entry = 0;
  for (const LshRow row : crowded_) {
    poll();
    for (const std::uint64_t hash : rarest_slots(table.sketch(row))) {
      by_slot_.prepare(entry);
      by_slot_.link(hash, entry++);
    }
  }
}

void SimilarRows::find_crowded(const std::function<void()>& poll) {
  const LshRow rows = table_.rows();
  std::vector<std::uint32_t> depths(rows);
  std::vector<bool> is_crowded(rows);
  for (std::size_t band = 0; band < table_.plan().bands(); ++band) {
    poll();
    const RowMap& map = table_.band(band);
    for (LshRow row = 0; row < rows; ++row) {
      depths[row] = map.before(row) == kNoRow ? 1 : depths[map.before(row)] + 1;
    }
    std::vector<bool>& is_common = is_common_.emplace_back(rows);
    for (LshRow row = rows; row-- > 0;) {
      if (depths[row] <= kMostRowsFollowed && !is_common[row]) continue;
      is_common[row] = true;
      is_crowded[row] = true;
      if (map.before(row) != kNoRow) is_common[map.before(row)] = true;
    }
  }
  for (LshRow row = 0; row < rows; ++row) {
    if (is_crowded[row]) crowded_.push_back(row);
  }
}

std::vector<std::uint64_t> SimilarRows::rarest_slots(AlignedView sketch) const {
  std::vector<std::uint64_t> hashes(sketch.size());
  for (std::size_t slot = 0; slot < sketch.size(); ++slot) {
    hashes[slot] = slot_hash(sketch, slot);
  }
  std::ranges::nth_element(
      hashes, hashes.begin() + static_cast<std::ptrdiff_t>(rare_ - 1), {},
      [&](std::uint64_t hash) {
        return std::pair(counters_[slot_counter(hash)], hash);
      });
  hashes.resize(rare_);
  return hashes;
}

std::vector<LshRow> SimilarRows::to_compare(const LshTable::Probe& probe,
                                            LshRow end) const {
  std::vector<LshRow> rows;
  if (probe.empty) return rows;
  const auto take = [&](LshRow row) {
    if (row < end && !table_.removed(row)) rows.push_back(row);
  };
  bool is_crowded = false;
  for (std::size_t band = 0; band < table_.plan().bands(); ++band) {
    const RowMap& map = table_.band(band);
    LshRow row = map.newest(probe.keys[band]);
    if (row != kNoRow && !is_common_.empty() && is_common_[band][row]) {
      is_crowded = true;
      continue;
    }
    for (; row != kNoRow; row = map.before(row)) take(row);
  }
  if (is_crowded) {
    const auto rare = static_cast<LshRow>(rare_);
    for (const std::uint64_t hash : rarest_slots(probe.sketch)) {
      for (LshRow entry = by_slot_.newest(hash); entry != kNoRow;
           entry = by_slot_.before(entry)) {
        take(crowded_[entry / rare]);
      }
    }
  }
  // A copy comes once for each key, and marks are quicker than the sort.
  if (rows.size() > table_.rows() / 64) {
    std::vector<bool> seen(table_.rows());
    std::size_t size = 0;
    for (const LshRow row : rows) {
      if (!seen[row]) rows[size++] = row;
      seen[row] = true;
    }
    rows.resize(size);
  }
  std::ranges::sort(rows);
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  return rows;
}

std::vector<Match> SimilarRows::matches(AlignedView sketch, LshRow end) const {
  const LshTable::Probe probe = table_.probe(sketch);
  std::vector<Match> found;
  for (const LshRow row : to_compare(probe, end)) {
    const double estimate = table_.similarity(probe, row);
    if (estimate >= table_.plan().threshold() &&
        table_.plan().are_candidates(sketch, table_.sketch(row))) {
      found.push_back({table_.id(row), estimate});
    }
  }
  return found;
}

}  // namespace tabsketch::internal
