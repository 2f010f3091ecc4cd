// Finds a block's rows, and which of them have a value.

#include "src/column/block.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace tabsketch::internal {
namespace {

constexpr auto kBytesOfBits = [] {
  std::array<std::array<std::uint8_t, 8>, 256> table{};
  for (std::size_t bits = 0; bits < 256; ++bits) {
    for (std::size_t i = 0; i < 8; ++i) table[bits][i] = bits >> i & 1;
  }
  return table;
}();

}  // namespace

ColumnBlock::ColumnBlock(const ColumnData& column, std::size_t first,
                         std::size_t count, std::uint8_t* present)
    : holder_(sliced(column, first, count)), count_(count), present_(present) {
  if (count == 0) {
    holder_ = {};
    return;
  }
  for (apply_validity(); is_indirect(holder_.layout); apply_validity()) {
    follow();
  }
  has_missing_ = has_missing_ && std::memchr(present, 0, count) != nullptr;
}

void ColumnBlock::apply_validity() {
  std::uint8_t* const present = present_;
  const std::size_t count = count_;
  if (holder_.layout == ColumnLayout::kNone) {
    has_missing_ = true;
    std::fill_n(present, count, 0);
    return;
  }
  const std::uint8_t* const bitmap = holder_.validity;
  const std::size_t first = holder_.first_bit;
  if (bitmap == nullptr) return;
  if (!std::exchange(has_missing_, true)) std::fill_n(present, count, 1);
  if (listed_) {
    return for_each_row([&](std::size_t i, std::size_t row) {
      present[i] &= bitmap[(first + row) / 8] >> (first + row) % 8;
    });
  }
  std::uint8_t bytes[kColumnBlock + 16];
  for (std::size_t at = 0; at < first % 8 + count; at += 8) {
    std::memcpy(&bytes[at], &kBytesOfBits[bitmap[first / 8 + at / 8]], 8);
  }
  for (std::size_t i = 0; i < count; ++i) present[i] &= bytes[first % 8 + i];
}

void ColumnBlock::follow() {
  const ColumnData child = child_of(holder_);
  if (holder_.layout == ColumnLayout::kField) {
    if (holder_.first + holder_.size > child.size) {
      reject_damaged("a record lies outside its field");
    }
    holder_ = sliced(child, holder_.first, holder_.size);
    return;
  }
  holder_.layout == ColumnLayout::kRuns ? find_runs() : numbers(rows_);
  listed_ = true;
  bool outside = false;
  for (std::size_t i = 0; i < count_; ++i) {
    // What a missing row points to may be anything.
    const bool is_there = !has_missing_ || present_[i] != 0;
    outside |= is_there && rows_[i] >= child.size;
    rows_[i] = is_there ? rows_[i] : 0;
  }
  if (outside) reject_damaged("an index lies outside its dictionary or runs");
  holder_ = child.size == 0 ? ColumnData{} : child;
}

// A row is usually in the run of the row before it, or else in the next.
void ColumnBlock::find_runs() {
  const ColumnData ends = run_ends_of(holder_);
  const auto holds = [&ends](std::size_t run, std::uint64_t row) {
    return run < ends.size && row < offset_at(ends, run) &&
           (run == 0 || row >= offset_at(ends, run - 1));
  };
  std::size_t run = 0;
  for_each_row([&](std::size_t i, std::size_t place) {
    const std::uint64_t row = holder_.first + place;
    if (!holds(run, row) && !holds(++run, row)) {
      run = 0;
      for (std::size_t after = ends.size; run < after;) {
        const std::size_t middle = run + (after - run) / 2;
        offset_at(ends, middle) <= row ? run = middle + 1 : after = middle;
      }
    }
    rows_[i] = run < ends.size ? run : UINT64_MAX;
  });
}

}  // namespace tabsketch::internal
