// The pass that decides, DedupPass::kCheck. Both functions give `visit` their
// pairs in order of b and then a, and mark each duplicate in `dropped`.

#ifndef TABSKETCH_SRC_SEARCH_DEDUP_CHECK_H_
#define TABSKETCH_SRC_SEARCH_DEDUP_CHECK_H_

#include <cstdint>

#include "src/search/dedup_candidates.h"
#include "src/search/dedup_documents.h"
#include "src/search/dedup_sets.h"
#include "src/search/dedup_work.h"

namespace tabsketch::internal {

// Step 3 of dedup_rule.h.
void check_sets(const DocumentSort<CandidatePair>& pairs, const DedupSets& sets,
                std::uint64_t documents, const DedupWork& work,
                DocumentBits& dropped, const DedupEngine::Visit& visit);

// Runs a Deduplicator or an LshIndex on the involved documents. The others
// share no band key, so they would change nothing.
void check_sketches(const LshPlan& plan, const DedupDocuments& documents,
                    const DocumentBits& involved, std::uint64_t settled,
                    const DedupWork& work, DocumentBits& dropped,
                    const DedupEngine::Visit& visit);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SEARCH_DEDUP_CHECK_H_
