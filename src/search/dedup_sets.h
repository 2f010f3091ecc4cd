#ifndef TABSKETCH_SRC_SEARCH_DEDUP_SETS_H_
#define TABSKETCH_SRC_SEARCH_DEDUP_SETS_H_

#include <cstdint>
#include <vector>

#include "src/search/dedup_documents.h"
#include "src/search/dedup_work.h"
#include "src/search/spool.h"

namespace tabsketch::internal {

// The distinct keys of the documents that must be compared.
class DedupSets {
 public:
  // Runs the pass DedupPass::kLoad.
  DedupSets(const DedupDocuments& documents, const DocumentBits& wanted,
            const DedupWork& work);

  // Where a set lies. Copies often have the same place.
  struct Place {
    std::uint64_t offset = 0;
    std::uint64_t size = 0;  // In keys.

    friend bool operator==(const Place&, const Place&) = default;
  };

  // For wanted documents. Any thread may call these.
  Place place(std::uint64_t id) const;
  void read(const Place& place, std::vector<std::uint64_t>& out) const;
  void read(std::uint64_t id, std::vector<std::uint64_t>& out) const {
    read(place(id), out);
  }

 private:
  Spool places_;  // By id; written only near the wanted.
  Spool keys_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SEARCH_DEDUP_SETS_H_
