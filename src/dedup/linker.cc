#include "src/dedup/linker.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace tabsketch::internal {

inline bool Linker::is_copy(const Group& group, const Leader& self) const {
  if (!limits_.skip_copies) return false;
  const std::size_t begin = group.begin[self.list()];
  const std::size_t size = group.size[self.list()];
  for (std::size_t i = 0; i < size && i < limits_.links; ++i) {
    if (leaders_[begin + i].fingerprint == self.fingerprint) return true;
  }
  return false;
}

bool Linker::has_room(const DedupEntry& entry) const {
  const Group& group = groups_[cell_of(entry.key)];
  const Leader self = leader_of(entry);
  return group.size[self.list()] < limits_.room || is_copy(group, self);
}

bool Linker::lead(const DedupEntry& entry) {
  if (2 * used_ >= groups_.size()) grow();
  Group& group = groups_[cell_of(entry.key)];
  if (group.free()) {
    group.key = entry.key;
    ++used_;
  }
  const Leader self = leader_of(entry);
  std::size_t& begin = group.begin[self.list()];
  std::uint32_t& size = group.size[self.list()];
  if (is_copy(group, self)) return true;
  if (size == limits_.room) return false;
  if (size == 0 || std::has_single_bit(size)) {
    const std::size_t end = leaders_.size();
    leaders_.resize(end + std::max<std::size_t>(2 * std::size_t{size}, 1));
    std::copy_n(leaders_.data() + begin, size, leaders_.data() + end);
    begin = end;
  }
  leaders_[begin + size++] = self;
  return true;
}

void Linker::grow() {
  for (const Group& group :
       std::exchange(groups_, std::vector<Group>(2 * groups_.size()))) {
    if (!group.free()) groups_[cell_of(group.key)] = group;
  }
}

}  // namespace tabsketch::internal
