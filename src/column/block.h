// Some rows of a column, followed through dictionaries, runs and records to the
// column that holds their values.

#ifndef TABSKETCH_SRC_COLUMN_BLOCK_H_
#define TABSKETCH_SRC_COLUMN_BLOCK_H_

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include "src/column/keys.h"
#include "src/column/layout.h"

namespace tabsketch::internal {

class ColumnBlock {
 public:
  // Rows [first, first + count), at most kColumnBlock of them. If any is
  // missing, `present` gets a 1 or a 0 for each. It must outlive the block.
  ColumnBlock(const ColumnData& column, std::size_t first, std::size_t count,
              std::uint8_t* present);

  bool has_missing() const { return has_missing_; }

  // Each writes `count` values; a missing one is 0 or empty.
  void keys(const StringHasher& hasher, std::uint64_t* out) const;
  void strings(std::string_view* out) const;

  // Where the first row's list begins and ends among the items.
  std::pair<std::size_t, std::size_t> list() const;

 private:
  // Calls visit(i, the row of holder_ that row i of the block stands for).
  template <class Visit>
  void for_each_row(Visit visit) const {
    const std::size_t count = count_;
    if (listed_) {
      for (std::size_t i = 0; i < count; ++i) visit(i, rows_[i]);
    } else {
      for (std::size_t i = 0; i < count; ++i) visit(i, i);
    }
  }

  void apply_validity();
  void follow();
  void find_runs();
  void numbers(std::uint64_t* out) const;
  template <class Number>
  void numbers_as(std::uint64_t* out) const;
  template <class Offset>
  bool hash_in_place(const StringHasher& hasher, std::uint64_t* out) const;

  ColumnData holder_;
  std::size_t count_;
  std::uint8_t* present_;
  bool has_missing_ = false;
  bool listed_ = false;
  std::uint64_t rows_[kColumnBlock];  // If listed_. A missing row has 0.
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_COLUMN_BLOCK_H_
