#include "src/search/dedup_sets.h"

#include <algorithm>
#include <mutex>
#include <span>
#include <utility>

#include "src/search/key_set.h"

namespace tabsketch::internal {
namespace {

// Where recent sets went, so that their copies need not be loaded.
class RecentPlaces {
 public:
  explicit RecentPlaces(std::size_t size) : cells_(size) {}

  // Of size 0 if it is not known.
  DedupSets::Place find(std::uint64_t fingerprint) {
    const std::lock_guard lock(mutex_);
    const Cell& cell = cells_[fingerprint % cells_.size()];
    return cell.fingerprint == fingerprint ? cell.place : DedupSets::Place();
  }

  void add(std::uint64_t fingerprint, const DedupSets::Place& place) {
    const std::lock_guard lock(mutex_);
    cells_[fingerprint % cells_.size()] = {fingerprint, place};
  }

 private:
  struct Cell {
    std::uint64_t fingerprint = 0;
    DedupSets::Place place;
  };

  std::mutex mutex_;
  std::vector<Cell> cells_;
};

}  // namespace

DedupSets::DedupSets(const DedupDocuments& documents,
                     const DocumentBits& wanted, const DedupWork& work)
    : places_(work.fixed_spool() / 2, work.folder()),
      keys_(work.growing_spool(), work.folder()) {
  struct alignas(64) Loader {
    std::vector<std::uint64_t> keys;
    KeySet set;
    std::vector<Place> places;  // Of the task's documents.
    // Small sets are written together. For each: its index and fingerprint.
    std::vector<std::uint64_t> unwritten;
    std::vector<std::pair<std::size_t, std::uint64_t>> waiting;
  };
  std::vector<Loader> loaders(work.threads());
  RecentPlaces recent(std::min<std::uint64_t>(
      {4 * wanted.count() + 1, work.tables() / 48, 1 << 20}));
  places_.reserve(documents.size() * sizeof(Place));

  const auto write = [&](Loader& own, std::span<const std::uint64_t> keys) {
    std::uint64_t offset = keys_.append(keys);
    for (const auto& [index, fingerprint] : own.waiting) {
      own.places[index].offset = offset;
      offset += own.places[index].size * sizeof(std::uint64_t);
      recent.add(fingerprint, own.places[index]);
    }
    own.unwritten.clear();
    own.waiting.clear();
  };
  const auto load = [&](Loader& own, std::uint64_t id, std::size_t index) {
    const std::uint64_t fingerprint = documents.fingerprint(id);
    own.places[index] = recent.find(fingerprint);
    if (own.places[index].size != 0) return;
    documents.keys(id, own.keys);
    own.set.assign(own.keys);
    const std::span<const std::uint64_t> set = own.set.keys();
    own.places[index].size = set.size();
    const bool is_large = set.size() >= 512;
    if (is_large || own.unwritten.size() >= 8192) write(own, own.unwritten);
    own.waiting.emplace_back(index, fingerprint);
    if (is_large) {
      write(own, set);
    } else {
      own.unwritten.insert(own.unwritten.end(), set.begin(), set.end());
    }
  };
  work.run({DedupPass::kLoad}, documents.size(),
           work.grain(documents.size(), 256, 1024),
           [&](std::size_t worker, std::uint64_t begin, std::uint64_t end) {
             Loader& own = loaders[worker];
             own.places.clear();
             for (std::uint64_t id = begin; id < end; ++id) {
               if (!wanted.test(id)) continue;
               own.places.resize(id - begin + 1);
               load(own, id, id - begin);
             }
             write(own, own.unwritten);
             places_.write(begin * sizeof(Place), own.places);
           });
}

DedupSets::Place DedupSets::place(std::uint64_t id) const {
  Place place;
  places_.read(id * sizeof(Place), std::span(&place, 1));
  return place;
}

void DedupSets::read(const Place& place,
                     std::vector<std::uint64_t>& out) const {
  out.resize(place.size);
  keys_.read(place.offset, out);
}

}  // namespace tabsketch::internal
