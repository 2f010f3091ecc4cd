#include "tabsketch/column.h"

#include <algorithm>
#include <string>

#include "src/base/batch.h"
#include "src/column/block.h"
#include "tabsketch/error.h"

namespace tabsketch {
namespace {

using internal::ColumnBlock;
using internal::ColumnData;
using internal::ColumnLayout;

template <class Entry>
ColumnData string_entries(ColumnLayout layout, const Entry* first,
                          std::size_t size) {
  return {.kind = ColumnKind::kString,
          .layout = layout,
          .size = size,
          .values = reinterpret_cast<const char*>(first),
          .stride = sizeof(Entry)};
}

template <class Offset>
ColumnData strings_at(std::string_view bytes, std::span<const Offset> offsets) {
  ColumnData column = string_entries(ColumnLayout::kOffsets, offsets.data(),
                                     offsets.empty() ? 0 : offsets.size() - 1);
  column.bytes = bytes;
  return column;
}

// Calls read(block, its first row, its presence) for all of the column's rows.
template <class Read>
void read_blocks(const ColumnData& column, std::size_t out, const Read& read) {
  internal::check_length("the output", out, column.size);
  std::uint8_t present[internal::kColumnBlock];
  for (std::size_t first = 0; first < column.size; first += sizeof present) {
    const std::size_t count = std::min(sizeof present, column.size - first);
    read(ColumnBlock(column, first, count, present), first,
         std::span(present, count));
  }
}

void check_holds(const Column& column, ColumnKind kind, const char* what) {
  if (column.kind() == kind || column.kind() == ColumnKind::kMissing) return;
  throw InvalidArgument(std::string("the column does not hold ") + what);
}

}  // namespace

Column::Column(NumberType type, const void* first, std::size_t size)
    : Column(type, first, size, 0) {
  data_.stride = internal::width_of(type);
}

Column::Column(NumberType type, const void* first, std::size_t size,
               std::ptrdiff_t stride)
    : data_{.kind = internal::kind_of_number(type),
            .layout = ColumnLayout::kNumbers,
            .number = type,
            .size = size,
            .values = static_cast<const char*>(first),
            .stride = stride} {
  if (type > NumberType::kBool) throw InvalidArgument("unknown NumberType");
}

Column::Column(std::string_view bytes, std::span<const std::int32_t> offsets)
    : data_(strings_at(bytes, offsets)) {}

Column::Column(std::string_view bytes, std::span<const std::int64_t> offsets)
    : data_(strings_at(bytes, offsets)) {}

Column::Column(const ArrowSchema& schema, const ArrowArray& array)
    : data_(internal::arrow_column(schema, array)) {}

Column Column::from(const std::string_view* first, std::size_t size) {
  return Column(string_entries(ColumnLayout::kViews, first, size));
}

Column Column::from(const std::string* first, std::size_t size) {
  return Column(string_entries(ColumnLayout::kStdStrings, first, size));
}

Column Column::with_validity(std::span<const std::uint8_t> bitmap,
                             std::size_t first_bit) const {
  if (data_.validity != nullptr) {
    throw InvalidArgument("the column has a validity bitmap already");
  }
  const std::size_t bits = 8 * bitmap.size();
  if (first_bit > bits || size() > bits - first_bit) {
    throw InvalidArgument("the validity bitmap has " + std::to_string(bits) +
                          " bits, but the rows need " +
                          std::to_string(first_bit + size()));
  }
  Column column = *this;
  column.data_.validity = bitmap.data();
  column.data_.first_bit = first_bit;
  column.data_.may_have_missing = true;
  return column;
}

Column Column::slice(std::size_t first, std::size_t count) const {
  if (first > size() || count > size() - first) {
    throw InvalidArgument("a column of " + std::to_string(size()) +
                          " rows has no " + std::to_string(count) +
                          " from row " + std::to_string(first) + " on");
  }
  return Column(internal::sliced(data_, first, count));
}

void Column::presence(std::span<std::uint8_t> out) const {
  read_blocks(data_, out.size(),
              [out](const ColumnBlock& block, std::size_t first, auto present) {
                if (!block.has_missing()) std::ranges::fill(present, 1);
                std::ranges::copy(present, &out[first]);
              });
}

void Column::keys(const StringHasher& strings,
                  std::span<std::uint64_t> out) const {
  internal::check_keys_of(*this, HashFamily::kMixedTabulation);
  read_blocks(data_, out.size(),
              [&](const ColumnBlock& block, std::size_t first,
                  auto /*present*/) { block.keys(strings, &out[first]); });
}

void Column::strings(std::span<std::string_view> out) const {
  check_holds(*this, ColumnKind::kString, "strings");
  read_blocks(data_, out.size(),
              [out](const ColumnBlock& block, std::size_t first,
                    auto /*present*/) { block.strings(&out[first]); });
}

Column Column::items() const {
  check_holds(*this, ColumnKind::kList, "lists");
  if (kind() == ColumnKind::kMissing) return {};
  return Column(internal::child_of(internal::innermost(data_)));
}

std::pair<std::size_t, std::size_t> Column::list(std::size_t row) const {
  check_holds(*this, ColumnKind::kList, "lists");
  std::uint8_t present = 1;
  return ColumnBlock(slice(row, 1).data_, 0, 1, &present).list();
}

}  // namespace tabsketch
