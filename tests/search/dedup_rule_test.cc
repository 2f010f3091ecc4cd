#include "tabsketch/dedup_rule.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <vector>

#include "tabsketch/dedup.h"
#include "tests/search/key_corpora.h"

namespace tabsketch::dedup_rule_test {
namespace {

using namespace key_corpora;  // NOLINT(google-build-using-namespace)

// Steps 1 and 2, as another system would run them: in seven partitions, and
// with the entries in reverse.
std::set<DedupCandidate> candidates_of(const DedupRule& rule,
                                       const Sets& sets) {
  std::set<DedupCandidate> candidates;
  std::set<std::uint64_t> late;
  std::vector<DedupEntry> entries;
  const auto link_by = [&](auto step) {
    std::vector<std::vector<DedupEntry>> partitions(7);
    for (; !entries.empty(); entries.pop_back()) {
      partitions[entries.back().key % 7].push_back(entries.back());
    }
    for (const std::vector<DedupEntry>& partition : partitions) {
      const DedupLinks links = (rule.*step)(partition);
      candidates.insert(links.candidates.begin(), links.candidates.end());
      late.insert(links.late.begin(), links.late.end());
    }
  };
  for (std::size_t id = 0; id < sets.size(); ++id) {
    rule.band_entries(id, sets[id], entries);
  }
  link_by(&DedupRule::link_bands);
  std::vector<std::uint32_t> counters(DedupRule::kCounters);
  for (const std::uint64_t id : late) DedupRule::count_keys(sets[id], counters);
  for (const std::uint64_t id : late) {
    rule.crowd_entries(id, sets[id], counters, entries);
  }
  link_by(&DedupRule::link_crowds);
  return candidates;
}

TEST(DedupRule, GivesTheEnginesResult) {
  Sets sets = mixture(1500, 1);
  for (std::size_t id = 0; id < sets.size(); id += 3) {
    if (!sets[id].empty()) sets[id].push_back(sets[id].front());
  }
  for (const std::size_t limit : {1, 16}) {
    const DedupRule rule({}, {}, limit);
    Pairs similar;
    for (const auto [b, a] : candidates_of(rule, sets)) {
      const std::span<const std::uint64_t> other = sets[a];
      const double similarity = rule.similarities(sets[b], {&other, 1})[0];
      if (similarity > 0) similar.push_back({a, b, similarity});
    }
    EXPECT_EQ(run_engine(sets, {.crowd_limit = limit}), cluster_pairs(similar));
  }
}

TEST(DedupRule, CandidatesGrowLinearlyOnCopiesAndCrowds) {
  KeyMaker maker;
  const Keys common = maker.fresh(100);
  for (const std::size_t own : {0, 3, 17}) {
    Sets sets;
    for (int i = 0; i < 1000; ++i) sets.push_back(maker.vary(common, 100, own));
    const std::set<DedupCandidate> all = candidates_of(DedupRule({}), sets);
    const auto from = [&](std::uint64_t b) {
      return std::distance(all.lower_bound({b, 0}),
                           all.lower_bound({b + 250, 0}));
    };
    EXPECT_GE(from(250), 250);
    EXPECT_LE(from(750), own == 0 ? 250 : from(250) * 11 / 10);
  }
}

}  // namespace
}  // namespace tabsketch::dedup_rule_test
