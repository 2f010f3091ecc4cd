// The list of a small group: a hash table of items in the group's block.
//
// A bucket is 32 bytes. An item's spread, as an offset in the block, picks its
// home bucket h. It lies in the first of h, h ^ 1, h ^ 2 and so on that had an
// empty place. A list is at most 7/8 full, so that is nearly always its home.
//
// The loops over a bucket have no branch, and a form that compilers vectorise
// with the instructions that every CPU has.

#ifndef TABSKETCH_SRC_SKETCH_GROUP_LIST_H_
#define TABSKETCH_SRC_SKETCH_GROUP_LIST_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "src/sketch/group_arena.h"

namespace tabsketch::internal {

template <class Kind>
class GroupList {
 public:
  using Item = typename Kind::Item;

  static constexpr std::size_t kBucket = 32 / sizeof(Item);

  // Level 0 is one empty bucket, like level 1 but with no room.
  explicit GroupList(const Group& group)
      : items_(reinterpret_cast<Item*>(group.block)),
        last_bucket_(static_cast<std::uint32_t>((group.bytes() - 1) / 32)) {}

  static std::uint32_t capacity(unsigned level) {
    return level == 0 ? 0 : (14U << level) / sizeof(Item);
  }

  // The items, among zeros.
  std::span<Item> places() const {
    return {items_, (last_bucket_ + 1) * kBucket};
  }

  // Whether the item may go to a place that holds this.
  static bool fits(Item held, Item item) {
    return (held == 0) | Kind::same(held, item);
  }

  // In the bucket of this address: the place that the item shares, or else the
  // first empty one, or else one that it does not fit.
  static Item* place_near(std::byte* address, Item item) {
    Item* const bucket = reinterpret_cast<Item*>(
        address - reinterpret_cast<std::uintptr_t>(address) % 32);
    std::uint32_t found = 0;
#pragma GCC unroll 1
    for (std::size_t j = 0; j < kBucket; ++j) {
      const std::uint32_t empty = all_if(bucket[j] == 0);
      const std::uint32_t shared = all_if(Kind::same(bucket[j], item));
      found |= (shared & ~empty & kBits[j]) | (empty & kBits[j] << 8);
    }
    return bucket + std::countr_zero(found | 1 << 16) % 8;
  }

  // The place that the item shares, or else the empty one that it should take.
  Item& find(Item item) const {
    const std::uint32_t first = home(item);
    for (std::uint32_t step = 0;; ++step) {
      Item* const place =
          place_near(reinterpret_cast<std::byte*>(bucket(first ^ step)), item);
      if (fits(*place, item)) return *place;
    }
  }

  // Makes this list, which is unwritten, hold the items of a smaller one.
  void fill_from(const GroupList& smaller) const {
    if (last_bucket_ / 2 == smaller.last_bucket_ && last_bucket_ != 0) {
      return split(smaller);
    }
    std::uint32_t i = 0;
    do std::memset(bucket(i), 0, 32);
    while (++i <= last_bucket_);
    smaller.for_each([&](Item item) { find(item) = item; });
  }

  // In a scattered order. In that of the buckets, the items would pile up at
  // one end of another list that takes them, in quadratic time.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::uint32_t i = 0; i <= last_bucket_; ++i) {
      for_each_in(
          i * 0x9E3779B9 & last_bucket_, [](Item) { return true; }, visit);
    }
  }

 private:
  static constexpr std::uint32_t kBits[] = {1, 2, 4, 8, 16, 32, 64, 128};

  template <class Word = std::uint32_t>
  static Word all_if(bool condition) {
    return condition ? ~Word{0} : 0;
  }

  Item* bucket(std::uint32_t index) const { return items_ + index * kBucket; }
  std::uint32_t home(Item item) const {
    return Kind::spread(item) / 32 & last_bucket_;
  }

  template <class Wanted, class Visit>
  void for_each_in(std::uint32_t index, const Wanted& wanted,
                   const Visit& visit) const {
    const Item* const items = bucket(index);
    std::uint32_t found = 0;
#pragma GCC unroll 1
    for (std::size_t j = 0; j < kBucket; ++j) {
      found |= all_if(items[j] != 0) & all_if(wanted(items[j])) & kBits[j];
    }
    for (; found != 0; found &= found - 1)
      visit(items[std::countr_zero(found)]);
  }

  // An item that was at home keeps its place in one of two buckets.
  void split(const GroupList half) const {
    const GroupList whole = *this;
    const std::uint32_t count = half.last_bucket_ + 1;
    for (std::uint32_t i = 0; i < count; ++i) {
      Item items[kBucket];
      Item low[kBucket];
      Item high[kBucket];
      std::memcpy(items, half.bucket(i), 32);
#pragma GCC unroll 1
      for (std::size_t j = 0; j < kBucket; ++j) {
        low[j] = items[j] & all_if<Item>(whole.home(items[j]) == i);
        high[j] = items[j] & all_if<Item>(whole.home(items[j]) == i + count);
      }
      std::memcpy(whole.bucket(i), low, 32);
      std::memcpy(whole.bucket(i + count), high, 32);
    }
    if (count == 1) return;
    for (std::uint32_t i = 0; i < count; ++i) {
      half.for_each_in(
          i, [&](Item item) { return half.home(item) != i; },
          [&](Item item) { whole.find(item) = item; });
    }
  }

  Item* items_;
  std::uint32_t last_bucket_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_GROUP_LIST_H_
