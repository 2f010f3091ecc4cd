#include "tabsketch/grouped_sketch.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "src/base/poll.h"
#include "src/column/keys.h"
#include "src/sketch/group_numbers.h"
#include "src/sketch/group_table.h"

namespace tabsketch {

template <class S>
GroupedSketch<S>::GroupedSketch(const RowSketcher<S>& sketcher)
    : parameters_(sketcher.parameters()),
      sketcher_(sketcher),
      table_(std::make_unique<internal::GroupTable<S>>(sketcher.engine(),
                                                       sketcher.size())) {}

template <class S>
GroupedSketch<S>::GroupedSketch(const GroupedSketch& other)
    : parameters_(other.parameters_),
      sketcher_(other.sketcher_),
      table_(std::make_unique<internal::GroupTable<S>>(*other.table_)) {}

template <class S>
GroupedSketch<S>& GroupedSketch<S>::operator=(const GroupedSketch& other) {
  if (this != &other) *this = GroupedSketch(other);
  return *this;
}

template <class S>
GroupedSketch<S>::GroupedSketch(GroupedSketch&& other) noexcept = default;

template <class S>
GroupedSketch<S>& GroupedSketch<S>::operator=(GroupedSketch&& other) noexcept =
    default;

template <class S>
GroupedSketch<S>::~GroupedSketch() = default;

template <class S>
std::size_t GroupedSketch<S>::size() const {
  return table_->size();
}

template <class S>
void GroupedSketch<S>::add(const Column& groups, const Column& keys,
                           const std::function<void()>& poll) {
  using internal::kColumnBlock;
  internal::check_keys_of(keys, parameters_.hash);
  table_->grow_to(internal::groups_needed(groups, keys.size(), size()));
  internal::SparsePoll now_and_then(poll, 16);
  for (std::size_t first = 0; first < keys.size(); first += kColumnBlock) {
    now_and_then();
    const std::size_t count = std::min(kColumnBlock, keys.size() - first);
    std::uint32_t numbers[kColumnBlock];
    std::uint64_t buffer[kColumnBlock];
    std::uint8_t present[kColumnBlock];
    internal::read_numbers(groups, first, count, numbers);
    internal::KeyBlock block = internal::read_keys(
        keys, sketcher_.string_hasher(), first, count, buffer, present);
    if (block.present != nullptr) {
      std::size_t kept = 0;
      for (std::size_t i = 0; i < count; ++i) {
        numbers[kept] = numbers[i];
        buffer[kept] = block.keys[i];
        kept += block.present[i];
      }
      block.keys = {buffer, kept};
    }
    table_->add(numbers, block.keys);
  }
}

template <class S>
void GroupedSketch<S>::merge(const GroupedSketch& other) {
  if (&other == this) return;
  parameters_ = internal::joined(parameters_, other.parameters_);
  table_->grow_to(other.size());
  for (std::size_t i = 0; i < other.size(); ++i) {
    table_->read_ahead(i);
    other.table_->read_ahead(i);
    table_->merge(i, *other.table_, i);
  }
}

template <class S>
void GroupedSketch<S>::merge(const GroupedSketch& other, const Column& groups) {
  using internal::kColumnBlock;
  if (&other == this) return merge(GroupedSketch(other), groups);
  const Parameters both = internal::joined(parameters_, other.parameters_);
  table_->grow_to(internal::groups_needed(groups, other.size(), size()));
  parameters_ = both;
  for (std::size_t first = 0; first < other.size(); first += kColumnBlock) {
    const std::size_t count = std::min(kColumnBlock, other.size() - first);
    std::uint32_t numbers[kColumnBlock];
    internal::read_numbers(groups, first, count, numbers);
    for (std::size_t i = 0; i < count; ++i) {
      other.table_->read_ahead(first + i);
      table_->merge(numbers[i], *other.table_, first + i);
    }
  }
}

template <class S>
S GroupedSketch<S>::operator[](std::size_t group) const {
  if (group >= size()) {
    throw InvalidArgument("there is no group " + std::to_string(group) +
                          " among " + std::to_string(size()));
  }
  std::vector<typename S::Entry> entries(parameters_.size);
  table_->write(group, entries);
  return {parameters_, std::move(entries)};
}

template <class S>
RowBatch<S> GroupedSketch<S>::batch(std::size_t threads) const {
  const std::size_t length = parameters_.size;
  std::vector<typename S::Entry> rows(size() * length);
  parallel_for(size(), 256, threads, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      table_->read_ahead(i);
      table_->write(i, std::span(rows).subspan(i * length, length));
    }
  });
  return RowBatch<S>(parameters_, std::move(rows));
}

template <class S>
void GroupedSketch<S>::write_counts(std::span<double> out) const {
  internal::check_length("the output", out.size(), size());
  if constexpr (kCounts) {
    typename internal::Rules<S>::Estimator estimator(parameters_.size);
    const internal::GroupTable<S>& table = *table_;
    constexpr std::size_t kRun = internal::RankCensus::kTogether;
    for (std::size_t first = 0; first < out.size(); first += kRun) {
      const std::size_t count = std::min(kRun, out.size() - first);
      std::array<internal::RegisterList, kRun> lists;
      for (std::size_t i = 0; i < count; ++i) {
        table.read_ahead(first + i);
        if (!table.is_row(first + i)) lists[i] = table.list(first + i);
      }
      estimator.of_lists(std::span(lists).first(count), &out[first]);
      for (std::size_t i = first; i < first + count; ++i) {
        if (table.is_row(i)) out[i] = estimator.of_row(table.row(i)).value;
      }
    }
  }
}

template <class S>
bool GroupedSketch<S>::operator==(const GroupedSketch& other) const {
  if (parameters_ != other.parameters_ || size() != other.size()) return false;
  std::vector<typename S::Entry> ours(parameters_.size);
  std::vector<typename S::Entry> theirs(parameters_.size);
  for (std::size_t i = 0; i < size(); ++i) {
    table_->write(i, ours);
    other.table_->write(i, theirs);
    if (ours != theirs) return false;
  }
  return true;
}

template class GroupedSketch<AlignedSketch>;
template class GroupedSketch<HyperLogLogSketch>;
template class GroupedSketch<UltraLogLogSketch>;

}  // namespace tabsketch
