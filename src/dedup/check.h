// The pass that decides, DedupPass::kCheck. Both functions give `visit` their
// pairs in order of b and then a, and mark each duplicate in `dropped`.

#ifndef TABSKETCH_SRC_DEDUP_CHECK_H_
#define TABSKETCH_SRC_DEDUP_CHECK_H_

#include <cstdint>

#include "src/dedup/candidates.h"
#include "src/dedup/documents.h"
#include "src/dedup/sets.h"
#include "src/dedup/work.h"

namespace tabsketch::internal {

// Step 3 of dedup_rule.h.
void check_sets(const RecordSort<CandidatePair>& pairs, const DedupSets& sets,
                std::uint64_t documents, const DedupWork& work,
                DocumentBits& dropped, const DedupEngine::Visit& visit);

// What a Deduplicator or LshIndex::pairs() gives for the involved documents.
// The others share no band key, so they would change nothing. Marks in
// `cut_short` the kept ones that met the crowd limit.
void check_sketches(const LshPlan& plan, const DedupDocuments& documents,
                    const DocumentBits& involved, std::uint64_t settled,
                    const DedupWork& work, DocumentBits& dropped,
                    DocumentBits& cut_short, const DedupEngine::Visit& visit);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_DEDUP_CHECK_H_
