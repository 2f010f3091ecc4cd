#ifndef TABSKETCH_SRC_DEDUP_SETS_H_
#define TABSKETCH_SRC_DEDUP_SETS_H_

#include <cstdint>
#include <vector>

#include "src/dedup/documents.h"
#include "src/dedup/work.h"
#include "src/spill/spool.h"

namespace tabsketch::internal {

// The sets of the documents that must be compared. Those that are needed more
// than once are stored, as distinct keys.
class DedupSets {
 public:
  // Runs the pass DedupPass::kLoad.
  DedupSets(const DedupDocuments& documents, const DocumentBits& wanted,
            const DocumentBits& reused, const DedupWork& work);

  // Where a set lies. Copies often have the same place.
  struct Place {
    std::uint64_t fingerprint = 0;
    std::uint64_t offset = 0;
    std::uint64_t size = 0;  // In keys.

    bool is_stored() const { return size != 0; }
  };

  // For wanted documents. Any thread may call these.
  Place place(std::uint64_t id) const;
  // A set that is not stored is fetched, and so has its repeats. Polls.
  void read(std::uint64_t id, const Place& place,
            std::vector<std::uint64_t>& out) const;
  void read(std::uint64_t id, std::vector<std::uint64_t>& out) const {
    read(id, place(id), out);
  }

 private:
  const DedupDocuments& documents_;
  const DedupWork& work_;
  Spool places_;  // By id; written only near the wanted.
  Spool keys_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_DEDUP_SETS_H_
