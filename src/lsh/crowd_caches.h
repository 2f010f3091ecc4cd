// What a DiskIndex keeps in memory for searches that meet their limit. Threads
// may use both caches at once.

#ifndef TABSKETCH_SRC_LSH_CROWD_CACHES_H_
#define TABSKETCH_SRC_LSH_CROWD_CACHES_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <shared_mutex>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "src/lsh/disk_index_format.h"
#include "src/store/stored_format.h"

namespace tabsketch::internal {

inline constexpr std::size_t kCrowdCacheBytes = DiskIndex::kMostCachedBytes / 2;

// A bucket's checksum covers all of it, so a search with a limit
// would still read every copy's entry. This keeps what such searches need of
// the bucket.
class CrowdedBuckets {
 public:
  using Bytes = std::vector<std::uint8_t>;

  // The first limit + 1 entries for each key of the bucket that read() gives.
  template <class Read>
  std::shared_ptr<const Bytes> get(std::uint64_t place, std::size_t limit,
                                   const Read& read) {
    std::unique_lock lock(mutex_);
    if (const auto known = buckets_.find({place, limit});
        known != buckets_.end()) {
      return known->second;
    }
    lock.unlock();
    auto bucket = std::make_shared<const Bytes>(shorten(read(), limit));
    lock.lock();
    if (bytes_ + bucket->capacity() > kCrowdCacheBytes) {
      buckets_.clear();
      bytes_ = 0;
    }
    if (buckets_.try_emplace({place, limit}, bucket).second)
      bytes_ += bucket->capacity();
    return bucket;
  }

 private:
  static Bytes shorten(std::span<const std::uint8_t> all, std::size_t limit) {
    constexpr std::size_t kEach = kBandEntryBytes;
    std::unordered_map<std::uint32_t, std::size_t> counts;
    Bytes kept;
    for (; !all.empty(); all = all.subspan(kEach)) {
      if (counts[StoredReader::little_endian<std::uint32_t>(all.data())]++ >
          limit)
        continue;
      kept.insert(kept.end(), all.begin(), all.begin() + kEach);
    }
    kept.shrink_to_fit();
    return kept;
  }

  std::mutex mutex_;
  std::map<std::pair<std::uint64_t, std::size_t>, std::shared_ptr<const Bytes>>
      buckets_;
  std::size_t bytes_ = 0;
};

// The first documents of a crowd are the candidates of all its searches. This
// keeps recent sketches, each in the cell that its id selects.
class CrowdSketches {
 public:
  explicit CrowdSketches(std::size_t slots)
      : slots_(slots), cells_(kCrowdCacheBytes / (4 * slots + 4)) {}

  // Calls visit(id, slots) on those that are here, and returns the others.
  template <class Visit>
  std::vector<std::uint32_t> visit_known(std::span<const std::uint32_t> ids,
                                         const Visit& visit) const {
    std::vector<std::uint32_t> others;
    const std::shared_lock lock(mutex_);
    for (const std::uint32_t id : ids) {
      if (!ids_.empty() && ids_[id % cells_] == id) {
        visit(id, std::span(sketches_).subspan(id % cells_ * slots_, slots_));
      } else {
        others.push_back(id);
      }
    }
    return others;
  }

  // Rather than wait for other threads, it keeps nothing.
  void offer(std::uint32_t id, std::span<const std::uint32_t> slots) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock || cells_ == 0) return;
    sketches_.resize(cells_ * slots_);
    ids_.resize(cells_, UINT32_MAX);
    ids_[id % cells_] = id;
    std::ranges::copy(slots, &sketches_[id % cells_ * slots_]);
  }

 private:
  std::size_t slots_;
  std::size_t cells_;
  mutable std::shared_mutex mutex_;
  std::vector<std::uint32_t> ids_;
  std::vector<std::uint32_t> sketches_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_LSH_CROWD_CACHES_H_
