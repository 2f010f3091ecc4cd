// A multimap from hashed keys to row numbers, in two flat arrays. An
// open-addressed bucket holds a key's newest row, and each row links to the one
// before it. So a lookup is one cache miss, and a million rows with one key
// cost other keys nothing.

#ifndef TABSKETCH_SKETCHES_ROW_MAP_H_
#define TABSKETCH_SKETCHES_ROW_MAP_H_

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace tabsketch::internal {

using LshRow = std::uint32_t;
inline constexpr LshRow kNoRow = 0xFFFFFFFF;

// Only the top 32 bits of a key count, so callers must check the rows they get.
class RowMap {
 public:
  // The table must stay within the 2^32 buckets that 32 bits can address.
  static constexpr LshRow kMaxRows = LshRow{1} << 31;

  LshRow newest(std::uint64_t key) const {
    return buckets_[find(key >> 32)].row;
  }
  LshRow before(LshRow row) const { return before_[row]; }

  void prefetch(std::uint64_t key) const {
    __builtin_prefetch(&buckets_[home(key >> 32)]);
  }

  // Makes room, so that link(key, row) cannot fail. Rows come in order.
  void prepare(LshRow row) {
    if (before_.size() == row) before_.push_back(kNoRow);
    if (4 * used_ < 3 * buckets_.size()) return;
    // home() keeps the order of keys, so this pass writes nearly in sequence.
    const auto old =
        std::exchange(buckets_, std::vector<Bucket>(buckets_.size() * 3 / 2));
    for (const Bucket& bucket : old) {
      if (bucket.row != kNoRow) buckets_[find(bucket.tag)] = bucket;
    }
  }

  void link(std::uint64_t key, LshRow row) {
    Bucket& bucket = buckets_[find(key >> 32)];
    if (bucket.row == kNoRow) ++used_;
    before_[row] = bucket.row;
    bucket = {static_cast<std::uint32_t>(key >> 32), row};
  }

  std::size_t memory_usage() const {
    return buckets_.capacity() * sizeof(Bucket) +
           before_.capacity() * sizeof(LshRow);
  }

 private:
  struct Bucket {
    std::uint32_t tag = 0;
    LshRow row = kNoRow;
  };

  std::size_t home(std::uint64_t tag) const {
    return tag * buckets_.size() >> 32;
  }

  // The tag's bucket, or the free one where it would go.
  std::size_t find(std::uint64_t tag) const {
    std::size_t at = home(tag);
    while (buckets_[at].row != kNoRow && buckets_[at].tag != tag) {
      if (++at == buckets_.size()) at = 0;
    }
    return at;
  }

  std::vector<Bucket> buckets_ = std::vector<Bucket>(8);
  std::size_t used_ = 0;
  std::vector<LshRow> before_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SKETCHES_ROW_MAP_H_
