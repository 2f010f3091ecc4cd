#include "src/sketch/group_arena.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "tabsketch/grouped_sketch.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace tabsketch::internal {
namespace {

static_assert(kMaxGroups <= std::size_t{1} << 27, "Group::place has 27 bits");

constexpr std::size_t kHugePage = std::size_t{1} << 21;

// So that push_back() cannot fail.
template <class Item>
void make_room_for_one(std::vector<Item>& items) {
  if (items.size() == items.capacity()) items.reserve(2 * items.size() + 16);
}

}  // namespace

GroupArena::GroupArena(const GroupArena& other) {
  grow_to(other.size_);
  for (std::size_t i = 0; i < size_; ++i) {
    const Group& group = other.groups()[i];
    if (group.level == 0) continue;
    std::memcpy(next_block(group.level), group.block, group.bytes());
    move(i, group.level);
    groups()[i].room = group.room;
  }
}

// Rows reach their groups at random, so with small pages most would miss the
// TLB, and faulting the pages in would cost more than filling them.
GroupArena::Memory GroupArena::allocate(std::size_t bytes) {
  const std::align_val_t alignment{bytes < kHugePage ? 64 : kHugePage};
  Memory memory(static_cast<std::byte*>(::operator new(bytes, alignment)),
                {alignment});
#ifdef MADV_HUGEPAGE
  if (bytes >= kHugePage) madvise(memory.get(), bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

void GroupArena::grow_to(std::size_t count) {
  if (count <= size_) return;
  if (count > capacity_) {
    const std::size_t capacity = std::min(count + count / 2, kMaxGroups);
    Memory larger = allocate(capacity * sizeof(Group));
    std::uninitialized_copy_n(groups(), size_,
                              reinterpret_cast<Group*>(larger.get()));
    directory_ = std::move(larger);
    capacity_ = capacity;
  }
  std::uninitialized_fill(groups() + size_, groups() + count,
                          Group{no_items_.data(), 0, 0, 0});
  size_ = count;
}

std::byte* GroupArena::block_at(unsigned level, std::size_t place) const {
  const unsigned shift = shift_of(level);
  const std::size_t in_page = place - (place >> shift << shift);
  return levels_[level].pages[place >> shift] + (in_page << (level + 4));
}

std::byte* GroupArena::take_page(unsigned page_level) {
  std::byte*& spare = levels_[page_level].spare_page;
  if (std::byte* const page = spare) {
    std::memcpy(&spare, page, sizeof spare);
    return page;
  }
  const std::size_t bytes = std::size_t{16} << page_level;
  if (uncut_.size() < bytes) {
    // Chunks double up to a huge page, and then grow by an eighth.
    const std::size_t usual =
        chunk_bytes_ < kHugePage
            ? chunk_bytes_
            : (chunk_bytes_ / 8 / kHugePage + 1) * kHugePage;
    const std::size_t length = std::max(usual, bytes);
    chunks_.push_back(allocate(length));
    chunk_bytes_ += length;
    uncut_ = {chunks_.back().get(), length};
  }
  return std::exchange(uncut_, uncut_.subspan(bytes)).data();
}

std::byte* GroupArena::next_block(unsigned level) {
  Level& blocks = levels_[level];
  make_room_for_one(blocks.owners);
  if (blocks.owners.size() == blocks.pages.size() << shift_of(level)) {
    make_room_for_one(blocks.pages);
    blocks.pages.push_back(take_page(std::max(level, kPageLevel)));
  }
  return block_at(level, blocks.owners.size());
}

void GroupArena::move(std::size_t group, unsigned level) noexcept {
  std::vector<std::uint32_t>& owners = levels_[level].owners;
  const Group old = groups()[group];
  groups()[group] = {block_at(level, owners.size()), level,
                     static_cast<std::uint32_t>(owners.size()), 0};
  owners.push_back(static_cast<std::uint32_t>(group));
  if (old.level != 0) give_up(old);
}

void GroupArena::give_up(Group old) noexcept {
  Level& blocks = levels_[old.level];
  const std::uint32_t owner = blocks.owners.back();
  blocks.owners.pop_back();
  const std::size_t count = blocks.owners.size();
  if (old.place != count) {
    std::memcpy(old.block, block_at(old.level, count), old.bytes());
    groups()[owner].block = old.block;
    groups()[owner].place = old.place;
    blocks.owners[old.place] = owner;
  }
  if (count >= 64) {  // Those that will move next.
    __builtin_prefetch(&blocks.owners[count - 64]);
    __builtin_prefetch(groups() + blocks.owners[count - 8], 1);
    fetch_block({block_at(old.level, count - 8), old.level, 0, 0});
  }

  if (count <= (blocks.pages.size() - 1) << shift_of(old.level)) {
    std::byte*& spare =
        levels_[std::max<unsigned>(old.level, kPageLevel)].spare_page;
    std::memcpy(blocks.pages.back(), &spare, sizeof spare);
    spare = blocks.pages.back();
    blocks.pages.pop_back();
  }
}

}  // namespace tabsketch::internal
