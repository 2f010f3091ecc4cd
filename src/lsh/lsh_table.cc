#include "src/lsh/lsh_table.h"

#include <algorithm>
#include <bit>
#include <string>
#include <utility>

#include "dispatch/dispatch.h"
#include "src/lsh/key_set.h"
#include "tabsketch/error.h"

namespace tabsketch::internal {
namespace {

constexpr std::size_t kSlotsPerBlock = 8192;

}  // namespace

LshTable::LshTable(LshPlan plan)
    : plan_(std::move(plan)),
      block_shift_(
          std::bit_width(kSlotsPerBlock / plan_.parameters().size / 2)),
      bands_(plan_.bands()) {}

AlignedView LshTable::sketch(LshRow row) const {
  return {plan_.parameters(), {slots(row), plan_.parameters().size}};
}

double LshTable::similarity(const Probe& probe, LshRow row) const {
  const std::size_t size = plan_.parameters().size;
  std::uint32_t equal = 0;
  dispatch<EqualSlotsKernel>(probe.sketch.slots(), slots(row), size, &equal);
  return equal / static_cast<double>(size);
}

std::size_t LshTable::memory_usage() const {
  std::size_t bytes =
      blocks_.capacity() * sizeof(decltype(blocks_)::value_type) +
      ids_.capacity() * sizeof(ids_[0]) + removed_.capacity() / 8 +
      by_id_.memory_usage();
  for (const auto& block : blocks_) bytes += block.size() * sizeof(block[0]);
  for (const RowMap& map : bands_) bytes += map.memory_usage();
  return bytes;
}

LshRow LshTable::find(std::uint64_t id) const {
  LshRow row = by_id_.newest(spread_key(id));
  while (row != kNoRow && ids_[row] != id) row = by_id_.before(row);
  return row == kNoRow || removed_[row] ? kNoRow : row;
}

LshTable::Probe LshTable::probe(AlignedView sketch) const {
  Probe probe(sketch);
  std::fill_n(probe.crowded.begin(), bands_.size(), false);
  plan_.band_keys(sketch, std::span(probe.keys).first(bands_.size()));
  for (std::size_t band = 0; band < bands_.size(); ++band) {
    bands_[band].prefetch(probe.keys[band]);
  }
  return probe;
}

std::vector<LshRow> LshTable::candidates(Probe& probe,
                                         std::size_t crowd_limit) const {
  std::vector<LshRow> found;
  if (probe.empty) return found;
  for (std::size_t band = 0; band < bands_.size(); ++band) {
    const RowMap& map = bands_[band];
    const std::size_t earlier = found.size();
    for (LshRow row = map.newest(probe.keys[band]); row != kNoRow;
         row = map.before(row)) {
      if (!removed_[row]) found.push_back(row);
    }
    probe.crowded[band] =
        crowd_limit != 0 && found.size() - earlier >= crowd_limit;
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  std::erase_if(found, [&](LshRow row) {
    return !plan_.are_candidates(probe.sketch, sketch(row));
  });
  return found;
}

void LshTable::append(std::uint64_t id, const Probe& probe) {
  const LshRow row = rows();
  if (row == RowMap::kMaxRows) {
    throw InvalidArgument("the index is full: it holds " + std::to_string(row) +
                          " documents");
  }
  // All that can run out of memory comes first, and is harmless to repeat.
  const std::size_t size = plan_.parameters().size;
  const std::uint64_t id_key = spread_key(id);
  by_id_.prefetch(id_key);
  if (row >> block_shift_ == blocks_.size()) {
    blocks_.emplace_back(size << block_shift_);
  }
  if (removed_.size() == row) removed_.push_back(false);
  by_id_.prepare(row);
  for (RowMap& map : bands_) map.prepare(row);
  ids_.push_back(id);

  std::copy_n(probe.sketch.slots().begin(), size,
              &blocks_[row >> block_shift_][offset_in_block(row)]);
  for (std::size_t band = 0; band < bands_.size() && !probe.empty; ++band) {
    if (!probe.crowded[band]) bands_[band].link(probe.keys[band], row);
  }
  by_id_.link(id_key, row);
  KeyKind& keys = plan_.parameters_.keys;
  if (!keys.stated()) keys = probe.sketch.parameters().keys;
}

// Undoing allocates nothing, and what it leaves behind append() reuses.
void LshTable::all_or_none(const std::function<void()>& add) {
  const LshRow start = rows();
  const KeyKind keys = plan_.parameters().keys;
  try {
    add();
  } catch (...) {
    for (; rows() > start; ids_.pop_back()) {
      const Probe last = probe(sketch(rows() - 1));
      for (std::size_t band = 0; band < bands_.size() && !last.empty; ++band) {
        bands_[band].unlink(last.keys[band]);
      }
      by_id_.unlink(spread_key(ids_.back()));
    }
    plan_.parameters_.keys = keys;
    throw;
  }
}

void LshTable::remove(LshRow row) {
  if (2 * (removed_count_ + 1) <= ids_.size()) {
    removed_[row] = true;
    ++removed_count_;
    return;
  }
  LshTable compact(plan_);
  for (LshRow other = 0; other < rows(); ++other) {
    if (other != row && !removed_[other]) {
      compact.append(ids_[other], compact.probe(sketch(other)));
    }
  }
  *this = std::move(compact);
}

}  // namespace tabsketch::internal
