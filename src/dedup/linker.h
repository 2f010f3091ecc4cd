// Pairs each document with the first ones that have the same key.

#ifndef TABSKETCH_SRC_DEDUP_LINKER_H_
#define TABSKETCH_SRC_DEDUP_LINKER_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "src/lsh/key_set.h"
#include "tabsketch/dedup_rule.h"

namespace tabsketch::internal {

// DedupEntry::sizes. If this is the rarest key that the document shares with
// another, the two can be similar only if the other has at most `reach` keys.
inline std::uint64_t entry_sizes(std::uint32_t size, std::uint32_t reach) {
  return std::uint64_t{size} << 32 | reach;
}

struct LinkLimits {
  std::size_t room;   // The most documents in a key's list.
  std::size_t links;  // The most that probe() gives from a list.
  bool skip_copies;   // Whether to leave out copies of the first `links`.

  static LinkLimits for_bands(std::size_t crowd_limit) {
    return {crowd_limit, crowd_limit, true};
  }
  static LinkLimits for_crowds(std::size_t crowd_limit) {
    return {16 * crowd_limit, crowd_limit, true};
  }
  static LinkLimits none() { return {UINT32_MAX, UINT32_MAX, false}; }

  // A long document has many entries, so each gets fewer links, down to a
  // quarter.
  std::size_t links_for(std::uint32_t size) const {
    return size <= 512 || links == UINT32_MAX
               ? links
               : (std::uint64_t{links} * 512 - 1) / std::min(size, 2048U) + 1;
  }
};

// A key has two lists. The second is for documents whose reach is below their
// own size. Two of those can never be within each other's reach, so they do not
// search that list. This is what makes a shared template cheap.
class Linker {
 public:
  explicit Linker(const LinkLimits& limits) : limits_(limits), groups_(16) {}

  // Puts the document in its key's list. False if there was no room.
  bool lead(const DedupEntry& entry);
  // What lead() would return.
  bool has_room(const DedupEntry& entry) const;

  // Calls link(id) for earlier documents with this key that could be similar.
  // False if the limits may have hidden one.
  template <class Link>
  bool probe(const DedupEntry& entry, const Link& link) const {
    const Group& group = groups_[cell_of(entry.key)];
    const Leader self = leader_of(entry);
    bool whole = true;
    for (std::size_t list = 0; list + self.list() < 2; ++list) {
      std::size_t left = limits_.links_for(self.size);
      for (const Leader& leader :
           std::span(leaders_).subspan(group.begin[list], group.size[list])) {
        if (leader.id >= self.id || leader.size > self.reach ||
            self.size > leader.reach) {
          continue;
        }
        if (left-- == 0) {
          whole = false;
          break;
        }
        link(leader.id);
      }
      if (group.size[list] == limits_.room) whole = false;
    }
    return whole;
  }

  std::size_t memory_usage() const {
    return groups_.capacity() * sizeof(Group) +
           leaders_.capacity() * sizeof(Leader);
  }

 private:
  struct Leader {
    std::uint64_t id;
    std::uint32_t fingerprint;
    std::uint32_t size;
    std::uint32_t reach;

    std::size_t list() const { return reach < size ? 1 : 0; }
  };

  // A list lies in leaders_, with room for the next power of two.
  struct Group {
    std::uint64_t key = 0;
    std::array<std::size_t, 2> begin = {};
    std::array<std::uint32_t, 2> size = {};

    bool free() const { return size[0] == 0 && size[1] == 0; }
  };

  static Leader leader_of(const DedupEntry& entry) {
    return {entry.id, static_cast<std::uint32_t>(entry.fingerprint),
            static_cast<std::uint32_t>(entry.sizes >> 32),
            static_cast<std::uint32_t>(entry.sizes)};
  }

  // A partition's keys share the top bits of spread_key(), so spread again.
  std::size_t cell_of(std::uint64_t key) const {
    const std::size_t mask = groups_.size() - 1;
    std::size_t cell = (spread_key(spread_key(key)) >> 24) & mask;
    while (!groups_[cell].free() && groups_[cell].key != key) {
      cell = (cell + 1) & mask;
    }
    return cell;
  }

  bool is_copy(const Group& group, const Leader& self) const;
  void grow();

  LinkLimits limits_;
  std::vector<Group> groups_;
  std::size_t used_ = 0;
  std::vector<Leader> leaders_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_DEDUP_LINKER_H_
