// The passes that find which pairs to compare: steps 1 and 2 of dedup_rule.h.

#ifndef TABSKETCH_SRC_DEDUP_CANDIDATES_H_
#define TABSKETCH_SRC_DEDUP_CANDIDATES_H_

#include <cstdint>
#include <vector>

#include "src/dedup/documents.h"
#include "src/dedup/linker.h"
#include "src/dedup/sets.h"
#include "src/dedup/work.h"
#include "src/spill/record_sort.h"

namespace tabsketch::internal {

struct CandidatePair {
  std::uint32_t document;
  std::uint32_t earlier;

  std::uint32_t key() const { return document; }
};

class DedupCandidates {
 public:
  // The first `settled` documents get no candidates of their own. With
  // only_against, no others are candidates.
  DedupCandidates(const DedupRule& rule, const DedupDocuments& documents,
                  std::uint64_t settled, const DedupWork& work);

  // DedupPass::kGroup.
  void search_bands();
  // DedupPass::kCrowds, given the sets of those involved().
  void search_crowds(const DedupSets& sets);

  // The documents that are in a pair, or late.
  const DocumentBits& involved() const { return involved_; }
  const DocumentBits& late() const { return late_; }
  // Those whose set may be needed more than once. The late are among them.
  const DocumentBits& reused() const { return reused_; }
  // Those whose search of a crowd met its limits.
  DocumentBits& cut_short() { return cut_short_; }
  // With repeats.
  const RecordSort<CandidatePair>& pairs() const { return pairs_; }

 private:
  using PairWriter = RecordSort<CandidatePair>::Writer;

  // Has produce(begin, end, push) give about `count` records in order of id,
  // groups them by key, and links each group.
  template <class Record, class Produce>
  void group(const Stretch& stretch, std::uint64_t count,
             const Produce& produce, const LinkLimits& limits);

  std::vector<std::uint32_t> count_late_keys(const DedupSets& sets) const;
  // Calls visit(id, crowd entries) on the late documents of a range.
  template <class Visit>
  void for_each_late(const DedupSets& sets, std::uint64_t begin,
                     std::uint64_t end, const Visit& visit) const;
  void link_all_late(const DedupSets& sets);

  const DedupRule& rule_;
  const DedupDocuments& documents_;
  std::uint64_t settled_;
  std::uint64_t leaders_;  // Only documents below this become candidates.
  const DedupWork& work_;
  DocumentBits involved_;
  DocumentBits late_;
  DocumentBits reused_;
  DocumentBits cut_short_;
  std::vector<std::uint32_t> counters_;
  RecordSort<CandidatePair> pairs_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_DEDUP_CANDIDATES_H_
