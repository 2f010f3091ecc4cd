// How a Column's values lie in memory.

#ifndef TABSKETCH_SRC_COLUMN_LAYOUT_H_
#define TABSKETCH_SRC_COLUMN_LAYOUT_H_

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "tabsketch/column.h"

namespace tabsketch::internal {

// Row i of a column is entry first + i of `values`, where entries are `stride`
// bytes apart, and bit first_bit + i of `validity`. An entry is:
enum class ColumnLayout : std::uint8_t {
  kNone,         // nothing; every row is missing
  kNumbers,      // a `number`
  kBits,         // one bit
  kViews,        // a std::string_view
  kStdStrings,   // a std::string
  kOffsets,      // a `number`: where in `bytes` the string begins
  kFixedBytes,   // the string itself
  kArrowViews,   // 16 bytes that hold the string or say where it is
  kListOffsets,  // a `number`: where among the child's rows the list begins
  kListViews,    // the same, with the list's length in the next buffer
  kFixedLists,   // nothing; each list has `stride` items
  // In the rest, a row stands for a row of the child.
  kDictionary,  // a `number`: which
  kRuns,        // nothing; another child has the row at which each run ends
  kField,       // nothing; it is the same row
};

constexpr bool is_indirect(ColumnLayout layout) {
  return layout >= ColumnLayout::kDictionary;
}

constexpr std::ptrdiff_t width_of(NumberType type) {
  constexpr std::uint8_t kWidths[] = {1, 2, 4, 8, 1, 2, 4, 8, 2, 4, 8, 1};
  return kWidths[static_cast<std::size_t>(type)];
}

constexpr ColumnKind kind_of_number(NumberType type) {
  if (type <= NumberType::kInt64) return ColumnKind::kSigned;
  return type <= NumberType::kUint64 || type == NumberType::kBool
             ? ColumnKind::kUnsigned
             : ColumnKind::kFloat;
}

inline const char* entry_at(const ColumnData& column, std::size_t row) {
  return column.values +
         static_cast<std::ptrdiff_t>(column.first + row) * column.stride;
}

// Arrow recommends aligned buffers, but does not promise them.
template <class Value>
Value load_unaligned(const void* base, std::size_t index = 0) {
  Value value;
  std::memcpy(&value, static_cast<const char*>(base) + index * sizeof value,
              sizeof value);
  return value;
}

// Entry `row` of a column whose entries are offsets or the ends of runs. A
// negative one becomes too large for any bound.
inline std::uint64_t offset_at(const ColumnData& column, std::size_t row) {
  const char* const entry = entry_at(column, row);
  if (column.stride == 4) return load_unaligned<std::int32_t>(entry);
  if (column.stride == 8) return load_unaligned<std::int64_t>(entry);
  return load_unaligned<std::int16_t>(entry);
}

inline ColumnData sliced(ColumnData column, std::size_t first,
                         std::size_t count) {
  column.first += first;
  column.first_bit += first;
  column.size = count;
  return column;
}

ColumnData arrow_column(const ArrowSchema& schema, const ArrowArray& array);

// The column that holds the values of an indirect one, or the items of lists.
ColumnData child_of(const ColumnData& column);

// For kRuns.
ColumnData run_ends_of(const ColumnData& column);

// The column at the end of any chain of indirect ones.
inline ColumnData innermost(ColumnData column) {
  while (is_indirect(column.layout)) column = child_of(column);
  return column;
}

[[noreturn]] void reject_damaged(const char* what);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_COLUMN_LAYOUT_H_
