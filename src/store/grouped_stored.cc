// The body of a stored GroupedSketch: its groups' kind and parameters, their
// number, and then a list or a row for each.

#include <algorithm>
#include <concepts>
#include <utility>

#include "src/sketch/group_table.h"
#include "src/store/compact_row.h"
#include "src/store/stored_parameters.h"
#include "tabsketch/grouped_sketch.h"

namespace tabsketch {
namespace internal {
namespace {

// A counter's group has the compact form of its sketch.
template <class Sketch>
class GroupCodec {
 public:
  explicit GroupCodec(std::size_t size) : size_(size) {}

  void write(const GroupTable<Sketch>& table, std::size_t group,
             StoredWriter& out) {
    if (table.is_row(group)) return write_compact(table.row(group), out);
    items_.clear();
    for (const std::uint32_t item : table.list(group)) {
      if (item != 0) items_.push_back(item);
    }
    std::ranges::sort(items_);
    write_length(items_.size(), out);  // A list in memory is never too long.
    Gaps gaps;
    for (const std::uint32_t item : items_) {
      gaps.write(item >> 8, out);
      out.write_varint(item & 0xFF);
    }
  }

  void read(StoredReader& in, GroupTable<Sketch>& table,
            std::size_t group) const {
    if (const auto length = read_length(in, size_)) {
      table.reserve(group, *length);
      read_listed<std::uint8_t>(
          in, *length, size_, [&](std::size_t index, std::uint8_t entry) {
            Rules<Sketch>::check_registers({&entry, 1}, size_);
            table.enter(group, static_cast<std::uint32_t>(index << 8 | entry));
          });
    } else {
      const auto row = read_packed<std::uint8_t>(in, size_);
      Rules<Sketch>::check_values(row);
      std::ranges::copy(row, table.open_row(group).begin());
    }
  }

 private:
  std::size_t size_;
  std::vector<std::uint32_t> items_;
};

// An aligned sketch's group is its keys while they are few, and else its slots.
template <>
class GroupCodec<AlignedSketch> {
 public:
  using Table = GroupTable<AlignedSketch>;

  explicit GroupCodec(std::size_t size) : slots_(size) {}

  void write(const Table& table, std::size_t group, StoredWriter& out) {
    if (!table.is_row(group)) {
      keys_.clear();
      for (const std::uint64_t item : table.list(group)) {
        if (item != 0) keys_.push_back(Table::Kind::key_of(item));
      }
      if (keys_.size() <= most_listed(slots_.size())) return write_keys(out);
    }
    table.write(group, slots_);
    write_length(std::nullopt, out);
    for (const std::uint32_t slot : slots_) out.write(slot);
  }

  void read(StoredReader& in, Table& table, std::size_t group) const {
    if (const auto length = read_length(in, slots_.size())) {
      table.reserve(group, *length);
      Gaps gaps;
      for (std::size_t i = 0; i < *length; ++i) {
        const std::uint64_t key = gaps.read(in, ~std::uint64_t{0});
        const std::uint64_t item = Table::Kind::item_of(key);
        // A few bytes would otherwise claim a whole row.
        if (item == 0) StoredReader::fail("a list holds the key that none can");
        table.enter(group, item);
      }
    } else {
      for (std::uint32_t& slot : table.open_row(group)) {
        slot = in.read<std::uint32_t>();
      }
    }
  }

 private:
  void write_keys(StoredWriter& out) {
    std::ranges::sort(keys_);
    write_length(keys_.size(), out);
    Gaps gaps;
    for (const std::uint64_t key : keys_) gaps.write(key, out);
  }

  std::vector<std::uint32_t> slots_;
  std::vector<std::uint64_t> keys_;
};

}  // namespace
}  // namespace internal

template <class S>
std::vector<std::uint8_t> GroupedSketch<S>::to_bytes() const {
  internal::StoredWriter out = internal::start_many<S>(
      StoredKind::kGrouped, parameters_, internal::kCompactVersion);
  out.write<std::uint64_t>(size());
  internal::GroupCodec<S> codec(parameters_.size);
  for (std::size_t group = 0; group < size(); ++group) {
    table_->read_ahead(group);
    codec.write(*table_, group, out);
  }
  return std::move(out).finish();
}

template <class S>
GroupedSketch<S> GroupedSketch<S>::from_bytes(
    std::span<const std::uint8_t> bytes) try {
  internal::StoredReader in(bytes);
  const Parameters parameters =
      internal::open_many<S>(in, StoredKind::kGrouped, "grouped sketch");
  const std::size_t count = in.read_count(1);
  internal::check_range("the number of groups", count, 0, kMaxGroups);
  GroupedSketch grouped{RowSketcher<S>(parameters)};
  grouped.table_->grow_to(count);
  const internal::GroupCodec<S> codec(parameters.size);
  for (std::size_t group = 0; group < count; ++group) {
    codec.read(in, *grouped.table_, group);
  }
  in.finish(internal::kCompactVersion);
  return grouped;
} catch (const InvalidArgument& error) {
  internal::StoredReader::fail(error.what());
}

#define TABSKETCH_STORED_GROUPS(Sketch)                                       \
  template std::vector<std::uint8_t> GroupedSketch<Sketch>::to_bytes() const; \
  template GroupedSketch<Sketch> GroupedSketch<Sketch>::from_bytes(           \
      std::span<const std::uint8_t>)

TABSKETCH_STORED_GROUPS(AlignedSketch);
TABSKETCH_STORED_GROUPS(HyperLogLogSketch);
TABSKETCH_STORED_GROUPS(UltraLogLogSketch);

}  // namespace tabsketch
