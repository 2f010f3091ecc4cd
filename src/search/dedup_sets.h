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

  // For a wanted document. Any thread may.
  void read(std::uint64_t id, std::vector<std::uint64_t>& out) const;

 private:
  struct Place {
    std::uint64_t offset;
    std::uint64_t size;
  };

  Spool places_;  // By id; written only near the wanted.
  Spool keys_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SEARCH_DEDUP_SETS_H_
