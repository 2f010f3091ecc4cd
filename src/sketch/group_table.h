// The groups of a GroupedSketch, of any kind. Each is a list that doubles as it
// fills, until it would be as large as a row, and then becomes one.

#ifndef TABSKETCH_SRC_SKETCH_GROUP_TABLE_H_
#define TABSKETCH_SRC_SKETCH_GROUP_TABLE_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "src/column/keys.h"
#include "src/sketch/group_arena.h"
#include "src/sketch/group_list.h"
#include "src/sketch/group_rules.h"

namespace tabsketch::internal {

template <class Sketch>
class GroupTable {
 public:
  using Kind = GroupRules<Sketch>;
  using List = GroupList<Kind>;
  using Item = typename Kind::Item;
  using Entry = typename Kind::Entry;

  // The engine must outlive the table.
  GroupTable(const SketchEngine<Sketch>& engine, std::size_t size)
      : kind_(engine, size),
        row_level_(std::max(std::countr_zero(kind_.row_bytes()) - 4, 1)) {}

  std::size_t size() const { return arena_.size(); }
  void grow_to(std::size_t count) { arena_.grow_to(count); }

  bool is_row(std::size_t group) const { return at(group).level == row_level_; }
  // Of a group that is not a row: its items, among zeros.
  std::span<const Item> list(std::size_t group) const {
    return List(at(group)).places();
  }
  // Of a row, without any items that wait.
  std::span<const Entry> row(std::size_t group) const {
    return kind_.entries(at(group));
  }

  // For a walk through the groups in order, which has reached this one.
  [[gnu::always_inline]] void read_ahead(std::size_t group) const {
    if (group + 16 < size()) fetch_block(at(group + 16));
  }

  // The entries of the group's sketch.
  void write(std::size_t group, std::span<Entry> out) const {
    if (is_row(group)) {
      std::ranges::copy(row(group), out.begin());
      if constexpr (Kind::kItemsWait) kind_.settle(at(group), out);
    } else {
      std::ranges::fill(out, Rules<Sketch>::kEmptyEntry);
      kind_.apply(list(group), out);
    }
  }

  // Adds at most kColumnBlock keys, each to a group below size().
  //
  // A key misses the cache twice: on its group, and then on the block. So they
  // go through in runs, with each miss a run ahead of the next. No block moves
  // meanwhile: the few keys that need more than their home bucket wait.
  void add(const std::uint32_t* numbers, std::span<const std::uint64_t> keys) {
    alignas(64) Item items[kColumnBlock];
    std::byte* addresses[kColumnBlock];
    std::uint16_t waiting[kColumnBlock];
    std::size_t waiting_count = 0;
    const auto run_at = [&](std::size_t first) {
      first = std::min(first, keys.size());
      return Run{numbers + first, items + first, addresses + first,
                 std::min(kRun, keys.size() - first)};
    };
    fetch_groups(run_at(0));
    kind_.make_items(keys, items);
    fetch_groups(run_at(kRun));
    std::uint32_t rows = locate(run_at(0));
    for (std::size_t first = 0; first < keys.size(); first += kRun) {
      // A column's next block, which the CPU would not fetch until it is read.
      for (std::size_t i = 0; i < kRun; i += 8) {
        __builtin_prefetch(keys.data() + keys.size() + first + i, 0, 2);
      }
      fetch_groups(run_at(first + 2 * kRun));
      const std::uint32_t next_rows = locate(run_at(first + kRun));
      for_each_bit(enter_run(run_at(first), rows), [&](std::size_t i) {
        waiting[waiting_count++] = static_cast<std::uint16_t>(first + i);
        const Group& group = at(numbers[first + i]);
        const std::size_t home = addresses[first + i] - group.block;
        for (const std::size_t step : {64, 128, 192}) {
          __builtin_prefetch(group.block +
                             (home ^ (step & (group.bytes() - 1))));
        }
        arena_.fetch_owner(group);
      });
      rows = next_rows;
    }
    for (std::size_t i = 0; i < waiting_count; ++i) {
      if (i + 8 < waiting_count) {
        const Group& later = at(numbers[waiting[i + 8]]);
        if (later.room == 0) fetch_block(later);
      }
      enter(numbers[waiting[i]], items[waiting[i]]);
    }
  }

  void enter(std::size_t number, Item item) {
    Group& group = arena_.groups()[number];
    while (!is_row(number)) {
      const bool listable = !Kind::kItemMayBeZero || item != 0;
      Item& place = List(group).find(item);
      if (listable && (place != 0 || group.room != 0)) {
        group.room -= place == 0 ? 1 : 0;
        place = Kind::join(place, item);
        return;
      }
      raise(number, listable ? group.level + 1 : row_level_);
    }
    kind_.enter(group, Kind::target(group, item), item);
  }

  // Makes room for that many distinct items in all.
  void reserve(std::size_t group, std::size_t items) {
    unsigned level = at(group).level;
    while (level < row_level_ && List::capacity(level) < items) ++level;
    if (level != at(group).level) raise(group, level);
  }

  // Makes the group a row, and gives its entries, to join others with.
  std::span<Entry> open_row(std::size_t group) {
    if (!is_row(group)) raise(group, row_level_);
    return kind_.entries(at(group));
  }

  // Adds group `from` of another table to this one's `group`.
  void merge(std::size_t group, const GroupTable& other, std::size_t from) {
    const Group& source = other.at(from);
    if (other.is_row(from)) {
      const std::span<Entry> entries = open_row(group);
      Rules<Sketch>::join_rows(entries, other.row(from).data());
      if constexpr (Kind::kItemsWait) kind_.settle(source, entries);
    } else {
      reserve(group, List::capacity(source.level) - source.room);
      List(source).for_each([&](Item item) { enter(group, item); });
    }
  }

 private:
  static constexpr std::size_t kRun = 32;  // So a word has a bit for each.

  struct Run {
    const std::uint32_t* numbers;
    const Item* items;
    std::byte** addresses;  // In the row, or in the item's home bucket.
    std::size_t count;
  };

  static std::uint32_t all_of(const Run& run) {
    return static_cast<std::uint32_t>((std::uint64_t{1} << run.count) - 1);
  }

  template <class Visit>
  static void for_each_bit(std::uint32_t bits, const Visit& visit) {
    for (; bits != 0; bits &= bits - 1) visit(std::countr_zero(bits));
  }

  const Group& at(std::size_t group) const { return arena_.groups()[group]; }

  [[gnu::always_inline]] void fetch_groups(const Run run) const {
    if (size() <= 2048) return;  // They fit in the first-level cache.
    const Group* const groups = arena_.groups();
#pragma GCC unroll 4
    for (std::size_t i = 0; i < run.count; ++i) {
      __builtin_prefetch(groups + run.numbers[i], 1);
    }
  }

  // Writes and prefetches the addresses. Bit i says that key i has a row.
  std::uint32_t locate(const Run run) const {
    return arena_.blocks_at(row_level_) == size() ? locate<true>(run)
                                                  : locate<false>(run);
  }

  template <bool kAllRows>
  std::uint32_t locate(const Run run) const {
    const Group* const groups = arena_.groups();
    const unsigned row_level = row_level_;
    std::uint32_t rows = 0;
#pragma GCC unroll 4
    for (std::size_t left = run.count; left != 0; --left) {
      const std::size_t i = left - 1;
      const Group& group = groups[run.numbers[i]];
      const bool is_row = kAllRows || group.level == row_level;
      std::byte* const address =
          kAllRows || (Kind::kItemsWait && is_row)
              ? Kind::target(group, run.items[i])
              : group.block +
                    (Kind::spread(run.items[i]) & (group.bytes() - 1));
      __builtin_prefetch(address, 1);
      run.addresses[i] = address;
      rows = 2 * rows + (is_row ? 1 : 0);
    }
    return kAllRows ? all_of(run) : rows;
  }

  // Returns a bit for each key that it could not enter.
  std::uint32_t enter_run(const Run run, std::uint32_t rows) {
    Group* const groups = arena_.groups();
    const auto enter_row = [&](std::size_t i) {
      kind_.enter(groups[run.numbers[i]], run.addresses[i], run.items[i]);
    };
    if (rows == ~std::uint32_t{0}) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < kRun; ++i) enter_row(i);
      return 0;
    }
    for_each_bit(rows, enter_row);

    // All searches come before all writes. Where the CPU does not let a load
    // pass a store to an unknown address, they would else run one at a time.
    const std::uint32_t lists = all_of(run) & ~rows;
    Item* places[kRun];
    for_each_bit(lists, [&](std::size_t i) {
      places[i] = List::place_near(run.addresses[i], run.items[i]);
    });
    std::uint32_t left = 0;
    for_each_bit(lists, [&](std::size_t i) {
      Group& group = groups[run.numbers[i]];
      const Item item = run.items[i];
      const Item held = *places[i];  // An earlier key may have taken it.
      const std::uint32_t wanted = held == 0 ? 1 : 0;
      std::uint32_t enters = List::fits(held, item) & (group.room >= wanted) &
                             (!Kind::kItemMayBeZero || item != 0);
      keep_scalar(enters);  // Or else it becomes a branch.
      group.room -= wanted & enters;
      *places[i] = held ^ ((held ^ Kind::join(held, item)) & -Item{enters});
      left |= (enters ^ 1) << i;
    });
    return left;
  }

  // Moves a list to a higher level. If that throws, nothing has changed.
  void raise(std::size_t number, unsigned level) {
    const Group old = at(number);
    Group raised = {arena_.next_block(level), level, 0, 0};
    if (level == row_level_) {
      kind_.clear(raised);
      kind_.apply(List(old).places(), kind_.entries(raised));
    } else {
      List(raised).fill_from(List(old));
      raised.room =
          old.room + List::capacity(level) - List::capacity(old.level);
    }
    arena_.move(number, level);
    arena_.groups()[number].room = raised.room;
  }

  Kind kind_;
  unsigned row_level_;
  GroupArena arena_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_GROUP_TABLE_H_
