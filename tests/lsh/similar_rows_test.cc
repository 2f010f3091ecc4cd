#include "src/lsh/similar_rows.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "tests/lsh/similar_sets.h"

namespace tabsketch {
namespace {

TEST(SimilarRows, ATemplateCostsLinearComparisonsAndNoPair) {
  std::vector<double> comparisons;
  for (const std::size_t count : {2000, 8000}) {
    const AlignedBatch crowd = similar_sets::crowd_of(count, 50);  // J = 0.5.
    internal::LshTable table{LshPlan(crowd.parameters())};
    for (std::size_t i = 0; i < count; ++i)
      table.append(i, table.probe(crowd[i]));
    const internal::SimilarRows similar(table, UINT64_MAX, [] {});
    std::size_t sum = 0;
    for (internal::LshRow row = 0; row < count; ++row) {
      sum += similar.to_compare(table.probe(crowd[row]), row).size();
    }
    comparisons.push_back(static_cast<double>(sum + count));
  }
  EXPECT_LT(comparisons[1], 4.5 * comparisons[0]);

  const AlignedBatch crowd = similar_sets::crowd_of(700, 15);  // J = 0.77.
  LshIndex index(crowd.parameters());
  std::vector<SimilarPair> expected;
  for (std::size_t b = 0; b < crowd.size(); ++b) {
    for (const auto& [a, jaccard] : index.query(crowd[b]))
      expected.push_back({a, b, jaccard});
    index.insert(b, crowd[b]);
  }
  std::ranges::sort(expected, {},
                    [](auto pair) { return std::pair(pair.a, pair.b); });
  EXPECT_GT(expected.size(), 10000);
  EXPECT_TRUE(index.pairs(2) == expected);
}

}  // namespace
}  // namespace tabsketch
