// A multimap from hashed keys to row numbers, in two flat arrays. An
// open-addressed table holds each key's newest row, and each row links to the
// one before it. So a lookup is one cache miss, and a million rows with one key
// cost other keys nothing.

#ifndef TABSKETCH_SRC_LSH_ROW_MAP_H_
#define TABSKETCH_SRC_LSH_ROW_MAP_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

namespace tabsketch::internal {

using LshRow = std::uint32_t;
inline constexpr LshRow kNoRow = 0xFFFFFFFF;

// Only the top 32 bits of a key count, so callers must check the rows they get.
class RowMap {
 public:
  static constexpr LshRow kMaxRows = LshRow{1} << 31;

  LshRow newest(std::uint64_t key) const {
    const Place place = find(tag_of(key));
    return lines_[place.line].rows[place.entry] - 1;
  }
  LshRow before(LshRow row) const { return before_[row]; }

  void prefetch(std::uint64_t key) const {
    __builtin_prefetch(&lines_[home(tag_of(key))]);
  }

  // Makes room, so that link(key, row) cannot fail. Rows come in order.
  void prepare(LshRow row) {
    if (before_.size() == row) before_.push_back(kNoRow);
    if (4 * used_ >= 3 * kEntries * lines_.size()) grow();
  }

  void link(std::uint64_t key, LshRow row) {
    const Place place = find(tag_of(key));
    Line& line = lines_[place.line];
    used_ += line.tags[place.entry] == 0 ? 1 : 0;
    before_[row] = line.rows[place.entry] - 1;
    line.tags[place.entry] = tag_of(key);
    line.rows[place.entry] = row + 1;
  }

  // Undoes the latest link() of this key. Its entry stays, and leads nowhere if
  // no row is left.
  void unlink(std::uint64_t key) {
    const Place place = find(tag_of(key));
    LshRow& row = lines_[place.line].rows[place.entry];
    row = before_[row - 1] + 1;
  }

  std::size_t memory_usage() const {
    return lines_.capacity() * sizeof(Line) +
           before_.capacity() * sizeof(LshRow);
  }

 private:
  static constexpr std::size_t kEntries = 8;

  // A cache line, filled from the front and searched without a branch. Free
  // entries are zero, so rows are stored plus one.
  struct alignas(64) Line {
    std::array<std::uint32_t, kEntries> tags;
    std::array<LshRow, kEntries> rows;
  };

  struct Place {
    std::size_t line;
    std::size_t entry;
  };

  static std::uint32_t tag_of(std::uint64_t key) {
    const auto top = static_cast<std::uint32_t>(key >> 32);
    return top == 0 ? 1 : top;
  }

  std::size_t home(std::uint64_t tag) const {
    return tag * lines_.size() >> 32;
  }

  // Bit i says that entry i has this tag or is free.
  static unsigned equal_or_free(const Line& line, std::uint32_t tag) {
    using Tags = std::uint32_t __attribute__((vector_size(16)));
    Tags tags[2];
    std::memcpy(tags, line.tags.data(), sizeof tags);
    const auto hits = [&](Tags four) {
      return std::bit_cast<Tags>((four == tag) | (four == 0));
    };
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(
        (hits(tags[0]) & Tags{1, 2, 4, 8}) |
        (hits(tags[1]) & Tags{16, 32, 64, 128}));
    const std::uint64_t bits = halves[0] | halves[1];
    return static_cast<unsigned>(bits | bits >> 32);
  }

  // The tag's entry, or the free one where it would go.
  Place find(std::uint32_t tag) const {
    for (std::size_t at = home(tag);;
         at = at + 1 < lines_.size() ? at + 1 : 0) {
      if (const unsigned hits = equal_or_free(lines_[at], tag); hits != 0) {
        return {at, static_cast<std::size_t>(std::countr_zero(hits))};
      }
    }
  }

  void grow();

  std::vector<Line> lines_ = std::vector<Line>(2);
  std::size_t used_ = 0;
  std::vector<LshRow> before_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_LSH_ROW_MAP_H_
