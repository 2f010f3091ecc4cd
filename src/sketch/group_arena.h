// The memory of a grouped sketch: a block of 16 × 2^level bytes for each group.
//
// Groups tend to grow together, so a free list would fill with small blocks
// that no group wants again, and double the memory. Instead the blocks of each
// level are kept without gaps: the last one moves into a block that is given
// up, and a page that empties goes to whichever level next needs one.

#ifndef TABSKETCH_SRC_SKETCH_GROUP_ARENA_H_
#define TABSKETCH_SRC_SKETCH_GROUP_ARENA_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <span>
#include <vector>

namespace tabsketch::internal {

struct Group {
  std::byte* block;
  std::uint32_t level : 5;
  std::uint32_t place : 27;  // Among the blocks of its level.
  std::uint32_t room;        // How many more items the block takes.

  std::size_t bytes() const { return std::size_t{16} << level; }
};

// Prefetches a block, or the start of a large one. GCC drops a call that does
// nothing but prefetch, unless it is inlined.
[[gnu::always_inline]] inline void fetch_block(const Group& group) {
  const std::size_t bytes = std::min<std::size_t>(group.bytes(), 1024);
  for (std::size_t i = 0; i < bytes; i += 64) {
    __builtin_prefetch(group.block + i);
  }
}

class GroupArena {
 public:
  GroupArena() = default;
  GroupArena(const GroupArena& other);
  GroupArena& operator=(const GroupArena&) = delete;

  std::size_t size() const { return size_; }
  // Valid until the next grow_to().
  Group* groups() { return reinterpret_cast<Group*>(directory_.get()); }
  const Group* groups() const {
    return reinterpret_cast<const Group*>(directory_.get());
  }

  std::size_t blocks_at(unsigned level) const {
    return levels_[level].owners.size();
  }

  // New groups have level 0, no room, and a block of 32 zeros that they share.
  void grow_to(std::size_t count);

  // The block that the next group to move to this level will get, unwritten. It
  // is aligned to its size, or to a cache line.
  std::byte* next_block(unsigned level);

  // Gives the group next_block(level), which must have been called, in place of
  // its block of a lower level. That may move the block of one other group.
  void move(std::size_t group, unsigned level) noexcept;

  // Prefetches what move() will write besides the group and its block.
  [[gnu::always_inline]] void fetch_owner(const Group& group) const {
    __builtin_prefetch(levels_[group.level].owners.data() + group.place, 1);
  }

 private:
  static constexpr unsigned kPageLevel = 10;  // 16 KiB.

  struct Release {
    std::align_val_t alignment;
    void operator()(std::byte* memory) const {
      ::operator delete(memory, alignment);
    }
  };
  using Memory = std::unique_ptr<std::byte, Release>;

  struct Level {
    std::vector<std::byte*> pages;      // A larger block is a page by itself.
    std::vector<std::uint32_t> owners;  // The group at each place.
    std::byte* spare_page = nullptr;    // Each holds the address of the next.
  };

  static Memory allocate(std::size_t bytes);
  // The logarithm of the number of blocks in a page.
  static unsigned shift_of(unsigned level) {
    return level < kPageLevel ? kPageLevel - level : 0;
  }

  std::byte* block_at(unsigned level, std::size_t place) const;
  std::byte* take_page(unsigned page_level);
  void give_up(Group old) noexcept;

  alignas(32) std::array<std::byte, 32> no_items_{};
  Memory directory_{nullptr, {}};
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;

  std::array<Level, 21> levels_;  // Up to the largest row, of 16 MiB.
  std::vector<Memory> chunks_;    // Pages are cut from these.
  std::size_t chunk_bytes_ = 0;
  std::span<std::byte> uncut_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_GROUP_ARENA_H_
