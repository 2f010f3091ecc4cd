#include "src/search/dedup_sets.h"

#include <span>

#include "src/search/key_set.h"

namespace tabsketch::internal {

DedupSets::DedupSets(const DedupDocuments& documents,
                     const DocumentBits& wanted, const DedupWork& work)
    : places_(work.fixed_spool() / 2, work.folder()),
      keys_(work.growing_spool(), work.folder()) {
  struct alignas(64) Loader {
    std::vector<std::uint64_t> keys;
    KeySet set;
    std::vector<std::uint64_t> unwritten;
    std::vector<Place> places;  // Of consecutive documents.
  };
  std::vector<Loader> loaders(work.threads());
  places_.reserve(documents.size() * sizeof(Place));

  const auto write = [&](Loader& loader, std::uint64_t end) {
    if (!loader.unwritten.empty()) {
      std::uint64_t offset = keys_.append(loader.unwritten);
      for (Place& place : loader.places) {
        place.offset = offset;
        offset += place.size * sizeof(std::uint64_t);
      }
      places_.write((end - loader.places.size()) * sizeof(Place),
                    loader.places);
    }
    loader.unwritten.clear();
    loader.places.clear();
  };
  work.run({DedupPass::kLoad}, documents.size(),
           work.grain(documents.size(), 256, 1024),
           [&](std::size_t worker, std::uint64_t begin, std::uint64_t end) {
             Loader& loader = loaders[worker];
             for (std::uint64_t id = begin; id < end; ++id) {
               loader.places.push_back({0, 0});
               if (!wanted.test(id)) continue;
               documents.keys(id, loader.keys);
               loader.set.assign(loader.keys);
               const std::span<const std::uint64_t> set = loader.set.keys();
               loader.places.back().size = set.size();
               loader.unwritten.insert(loader.unwritten.end(), set.begin(),
                                       set.end());
               if (loader.unwritten.size() >= 16384) write(loader, id + 1);
             }
             write(loader, end);
           });
}

void DedupSets::read(std::uint64_t id, std::vector<std::uint64_t>& out) const {
  Place place;
  places_.read(id * sizeof(Place), std::span(&place, 1));
  out.resize(place.size);
  keys_.read(place.offset, out);
}

}  // namespace tabsketch::internal
