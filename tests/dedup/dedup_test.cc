#include "tabsketch/dedup.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

#include "tabsketch/error.h"
#include "tabsketch/fast_sketch.h"
#include "tests/lsh/similar_sets.h"

namespace tabsketch::dedup_test {
namespace {

using similar_sets::sketch_of_range;

TEST(Dedup, EqualsClusteringAllPairs) {
  const AlignedBatch batch = similar_sets::families(FastSketcher(), 500);
  LshIndex index(batch.parameters());
  for (std::size_t i = 0; i < batch.size(); ++i) index.insert(i, batch[i]);
  std::vector<SimilarPair> pairs = index.pairs();
  for (const SimilarPair& pair : index.pairs()) {
    pairs.push_back({pair.b, pair.a, pair.jaccard});
  }
  std::reverse(pairs.begin(), pairs.end());

  const std::vector<SimilarPair> duplicates = find_duplicates(batch);
  EXPECT_GT(duplicates.size(), 200);
  EXPECT_EQ(cluster_pairs(pairs), duplicates);
  EXPECT_EQ(find_duplicates(batch, {}, 0), duplicates);
}

TEST(Dedup, DoesNotChainAndPrefersTheBestThenTheEarliest) {
  EXPECT_EQ(cluster_pairs({{0, 1, 0.9}, {1, 2, 0.9}, {2, 2, 1}}),
            (std::vector<SimilarPair>{{0, 1, 0.9}}));
  EXPECT_EQ(cluster_pairs({{0, 3, 0.8}, {2, 3, 0.9}, {1, 3, 0.9}}),
            (std::vector<SimilarPair>{{1, 3, 0.9}}));
  EXPECT_THROW(
      cluster_pairs({{0, 1, std::numeric_limits<double>::quiet_NaN()}}),
      InvalidArgument);
}

TEST(Dedup, EmptyDocumentsAreNeverClustered) {
  Deduplicator deduplicator{LshPlan(AlignedParameters{})};
  EXPECT_FALSE(deduplicator.add(0, AlignedSketch()));
  EXPECT_FALSE(deduplicator.add(1, AlignedSketch()));
  EXPECT_THROW(deduplicator.add(2, AlignedSketch({.seed = 1})), UnlikeSketches);
}

TEST(Dedup, TheCallersSimilarityDecides) {
  const AlignedSketch sketch = sketch_of_range(FastSketcher(), 0, 100);
  Deduplicator deduplicator{LshPlan(sketch.parameters())};
  EXPECT_FALSE(deduplicator.add(10, sketch));
  EXPECT_FALSE(deduplicator.add(11, sketch, [](Match) { return 0.79; }));
  EXPECT_EQ(deduplicator.add(12, sketch, [](Match m) { return m.id / 12.0; }),
            (Match{11, 11 / 12.0}));
}

// The comparisons that each document costs in the second half of a stream in
// which all share 100 keys and have `own` more.
double late_comparisons(std::size_t own, std::size_t documents,
                        std::size_t crowd_limit) {
  const FastSketcher sketcher;
  Deduplicator deduplicator(LshPlan(sketcher.parameters()), crowd_limit);
  std::vector<std::uint64_t> keys(100 + own);
  std::iota(keys.begin(), keys.end(), 0);
  double comparisons = 0;
  for (std::size_t id = 0; id < documents; ++id) {
    std::iota(keys.begin() + 100, keys.end(), 1000 * (id + 1));
    deduplicator.add(id, sketcher.sketch(keys), [&](const Match& match) {
      if (2 * id >= documents) ++comparisons;
      return match.jaccard;
    });
  }
  return 2 * comparisons / static_cast<double>(documents);
}

TEST(Dedup, WorkPerDocumentIsBoundedOnCopiesAndNearCopies) {
  EXPECT_EQ(late_comparisons(0, 2000, 0), 1);
  EXPECT_LE(late_comparisons(3, 2000, 0), 2);
  // Just short of the threshold all are kept, and only the limit saves us.
  EXPECT_LE(late_comparisons(25, 600, 4), 13 * 4);
  EXPECT_GT(late_comparisons(25, 600, 0), 13 * 4);
}

}  // namespace
}  // namespace tabsketch::dedup_test
