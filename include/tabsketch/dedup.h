// Clusters of near-duplicates. Documents are taken in order. One that is
// similar to a kept document is a duplicate of the most similar (the earliest,
// in a tie); any other is kept. So every duplicate resembles the very document
// that stands for it, and no chain of small edits joins unlike documents.

#ifndef TABSKETCH_DEDUP_H_
#define TABSKETCH_DEDUP_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "tabsketch/aligned_sketch.h"
#include "tabsketch/lsh.h"

namespace tabsketch {

// Clusters a stream of documents, and stores only those that it keeps.
//
// Cost: at most bands × crowd_limit comparisons per document, so linear on any
// input. A band key leads to the first `crowd_limit` kept documents that have
// it; later ones are found through their other bands.
class Deduplicator {
 public:
  static constexpr std::size_t kDefaultCrowdLimit = 128;

  // A crowd_limit of 0 means none.
  explicit Deduplicator(const LshPlan& plan,
                        std::size_t crowd_limit = kDefaultCrowdLimit);
  Deduplicator(Deduplicator&& other) noexcept;
  Deduplicator& operator=(Deduplicator&& other) noexcept;
  ~Deduplicator();

  const LshPlan& plan() const;

  // The kept document that this one duplicates, or nothing if it is kept
  // itself. `id` is only a label. An empty sketch is neither a duplicate nor
  // has any. Throws UnlikeSketches if the parameters differ.
  std::optional<Match> add(std::uint64_t id, AlignedView sketch);

  // The same, with the value of similarity(candidate) in place of each
  // candidate's estimate: the exact similarity, say.
  std::optional<Match> add(
      std::uint64_t id, AlignedView sketch,
      const std::function<double(const Match&)>& similarity);

 private:
  std::unique_ptr<internal::LshTable> kept_;
  std::size_t crowd_limit_;
};

// Runs a Deduplicator over the rows. In each pair, row b duplicates the kept
// row a. Ordered by b.
std::vector<SimilarPair> find_duplicates(
    const AlignedBatch& sketches, const LshOptions& options = {},
    std::size_t crowd_limit = Deduplicator::kDefaultCrowdLimit);

// The same from similar pairs that were found elsewhere, in any order and with
// any repeats; documents are taken in order of id. On LshIndex::pairs() this
// equals find_duplicates() without a crowd limit. O(n log n) for n pairs.
std::vector<SimilarPair> cluster_pairs(std::vector<SimilarPair> pairs);

}  // namespace tabsketch

#endif  // TABSKETCH_DEDUP_H_
