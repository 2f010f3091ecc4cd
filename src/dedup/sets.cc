#include "src/dedup/sets.h"

#include <algorithm>
#include <mutex>
#include <span>
#include <utility>

#include "src/lsh/key_set.h"

namespace tabsketch::internal {
namespace {

// Where recent sets went, so that their copies need not be loaded.
class RecentPlaces {
 public:
  explicit RecentPlaces(std::size_t size) : cells_(size) {}

  // The place of a copy, if one is stored, and how many came before.
  std::pair<DedupSets::Place, std::uint64_t> meet(std::uint64_t fingerprint) {
    const std::lock_guard lock(mutex_);
    Cell& cell = cells_[fingerprint % cells_.size()];
    if (cell.place.fingerprint != fingerprint) cell = {{fingerprint}};
    return {cell.place, cell.copies++};
  }

  void add(const DedupSets::Place& place) {
    const std::lock_guard lock(mutex_);
    cells_[place.fingerprint % cells_.size()].place = place;
  }

 private:
  struct Cell {
    DedupSets::Place place;
    std::uint64_t copies = 0;
  };

  std::mutex mutex_;
  std::vector<Cell> cells_;
};

}  // namespace

DedupSets::DedupSets(const DedupDocuments& documents,
                     const DocumentBits& wanted, const DocumentBits& reused,
                     const DedupWork& work)
    : documents_(documents),
      work_(work),
      places_(work.small_spool()),
      keys_(work.text_spool()) {
  struct alignas(64) Loader {
    std::vector<std::uint64_t> keys;
    KeySet set;
    std::vector<Place> places;  // Of the task's documents.
    // Small sets are written together. `waiting` has their indexes.
    std::vector<std::uint64_t> unwritten;
    std::vector<std::size_t> waiting;
  };
  std::vector<Loader> loaders(work.threads());
  RecentPlaces recent(std::min<std::uint64_t>(
      {4 * wanted.count() + 1, work.tables() / 64, 1 << 20}));
  places_.reserve(documents.size() * sizeof(Place));

  const auto write = [&](Loader& own, std::span<const std::uint64_t> keys) {
    std::uint64_t offset = keys_.append(keys);
    for (const std::size_t index : own.waiting) {
      own.places[index].offset = offset;
      offset += own.places[index].size * sizeof(std::uint64_t);
      recent.add(own.places[index]);
    }
    own.unwritten.clear();
    own.waiting.clear();
  };
  const auto load = [&](Loader& own, std::uint64_t id, std::size_t index) {
    const auto [place, copies] = recent.meet(documents.fingerprint(id));
    own.places[index] = place;
    // Many copies would each be fetched to compare them with another document.
    if (place.is_stored() || (!reused.test(id) && copies < 2)) return;
    work.poll();
    documents.keys(id, own.keys);
    own.set.assign(own.keys);
    const std::span<const std::uint64_t> set = own.set.keys();
    own.places[index].size = set.size();
    const bool is_large = set.size() >= 512;
    if (is_large || own.unwritten.size() >= 8192) write(own, own.unwritten);
    own.waiting.push_back(index);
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

void DedupSets::read(std::uint64_t id, const Place& place,
                     std::vector<std::uint64_t>& out) const {
  work_.poll();
  if (!place.is_stored()) return documents_.keys(id, out);
  out.resize(place.size);
  keys_.read(place.offset, out);
}

}  // namespace tabsketch::internal
