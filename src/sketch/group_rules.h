// What a GroupTable needs to know of a kind of sketch. A key becomes an Item,
// which is what a small group lists, and which a large group's row takes in.
//
//   make_items(keys, items), which writes one for each key;
//   spread(item), whose low bits are its offset in a list, and in a row too
//   unless kItemsWait;
//   same(a, b), whether two items share a place, and join(a, b), what the place
//   then holds, where a is 0 if it was empty;
//   apply(list, entries), which enters the items of a list that are not 0;
//   row_bytes(), a power of two, and the calls on a row: clear(), entries(),
//   target(row, item), which is about where the item will be written, and
//   enter(row, that target, item);
//   kItemsWait, if a row's entries are whole only after settle(row, entries).

#ifndef TABSKETCH_SRC_SKETCH_GROUP_RULES_H_
#define TABSKETCH_SRC_SKETCH_GROUP_RULES_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "src/sketch/aligned_tables.h"
#include "src/sketch/group_arena.h"
#include "src/sketch/hyperloglog.h"
#include "src/sketch/ultraloglog.h"

namespace tabsketch::internal {

// The counters. An item is a register that is not 0, as 256 × index + value.
template <class Sketch>
class GroupRules {
 public:
  using Item = std::uint32_t;
  using Entry = std::uint8_t;

  static constexpr bool kItemMayBeZero = false;
  static constexpr bool kItemsWait = false;

  GroupRules(const SketchEngine<Sketch>& engine, std::size_t size)
      : engine_(&engine), size_(size) {}

  void make_items(std::span<const std::uint64_t> keys, Item* items) const {
    Offers sink{{size_, Rules<Sketch>::kRankShift}, items};
    engine_->feed(keys, sink);
  }

  static std::uint32_t spread(Item item) { return item >> 8; }
  static bool same(Item a, Item b) { return (a ^ b) >> 8 == 0; }
  static Item join(Item a, Item b) {
    if constexpr (Rules<Sketch>::kRankShift == 0) return std::max(a, b);
    return (b & ~Item{0xFF}) | Rules<Sketch>::join(a & 0xFF, b & 0xFF);
  }

  std::size_t row_bytes() const { return size_; }
  std::span<Entry> entries(const Group& row) const {
    return {reinterpret_cast<Entry*>(row.block), size_};
  }
  void clear(Group& row) const { std::ranges::fill(entries(row), 0); }

  static std::byte* target(const Group& row, Item item) {
    return row.block + spread(item);
  }
  static void enter(Group& /*row*/, std::byte* target, Item item) {
    Entry& entry = *reinterpret_cast<Entry*>(target);
    entry = Rules<Sketch>::join(entry, item & 0xFF);
  }

  static void apply(std::span<const Item> items, std::span<Entry> entries) {
    for (const Item item : items) {
      entries[item >> 8] = Rules<Sketch>::join(entries[item >> 8], item & 0xFF);
    }
  }

 private:
  // A sink of HashSource::feed() that wants every hash.
  struct Offers {
    static constexpr bool kDropsHashes = true;

    RegisterOffersKernel::Tables shape;
    Item* next;

    static std::uint64_t limit() { return kNoLimit; }
    void absorb(std::span<const std::uint64_t> hashes) {
      next += dispatch<RegisterOffersKernel>(shape, hashes.data(),
                                             hashes.size(), next);
    }
  };

  const SketchEngine<Sketch>* engine_;
  std::size_t size_;
};

// An item is a key. Any key can change any slot, and an update costs O(size)
// however few its keys, so they wait in a row's block until that is full.
template <>
class GroupRules<AlignedSketch> {
 public:
  using Item = std::uint64_t;
  using Entry = std::uint32_t;

  static constexpr bool kItemsWait = true;

  // One key has the item 0, which no list can hold, so its group becomes a row.
  // The XOR makes that an arbitrary key, and not the common 0.
  static constexpr bool kItemMayBeZero = true;
  static constexpr std::uint64_t kUnlistedKey = 0xB7E151628AED2A6B;

  static Item item_of(std::uint64_t key) { return key ^ kUnlistedKey; }
  static std::uint64_t key_of(Item item) { return item ^ kUnlistedKey; }

  GroupRules(const SketchEngine<AlignedSketch>& engine, std::size_t size)
      : engine_(&engine.engine()),
        size_(size),
        row_bytes_(std::bit_ceil(6 * size + 64)),
        most_waiting_((row_bytes_ - sizeof(Entry) * size) / sizeof(Item)) {}

  static void make_items(std::span<const std::uint64_t> keys, Item* items) {
    std::ranges::transform(keys, items, item_of);
  }

  static std::uint32_t spread(Item item) {
    return (item ^ item >> 32) * 0x9E3779B97F4A7C15 >> 40;
  }
  static bool same(Item a, Item b) { return a == b; }
  static Item join(Item /*a*/, Item b) { return b; }

  std::size_t row_bytes() const { return row_bytes_; }
  std::span<Entry> entries(const Group& row) const {
    return {reinterpret_cast<Entry*>(keys(row).data() + most_waiting_), size_};
  }
  void clear(Group& row) const {
    std::ranges::fill(entries(row), kEmptySlot);
    row.room = most_waiting_;
  }

  // The keys that wait lie before the slots, and fill their room from its end.
  static std::byte* target(const Group& row, Item /*item*/) {
    return row.block + sizeof(Item) * row.room;
  }
  void enter(Group& row, std::byte* /*target*/, Item item) const {
    if (row.room == 0) {
      settle(row, entries(row));
      row.room = most_waiting_;
    }
    keys(row)[--row.room] = key_of(item);
  }
  void settle(const Group& row, std::span<Entry> entries) const {
    engine_->update(keys(row).subspan(row.room), entries.data());
  }

  void apply(std::span<const Item> items, std::span<Entry> entries) const {
    std::vector<std::uint64_t> listed;
    listed.reserve(items.size());
    for (const Item item : items) {
      if (item != 0) listed.push_back(key_of(item));
    }
    engine_->update(listed, entries.data());
  }

 private:
  std::span<std::uint64_t> keys(const Group& row) const {
    return {reinterpret_cast<std::uint64_t*>(row.block), most_waiting_};
  }

  const AlignedEngine* engine_;
  std::size_t size_;
  std::size_t row_bytes_;
  std::uint32_t most_waiting_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_GROUP_RULES_H_
