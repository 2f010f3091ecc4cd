#include "tabsketch/dedup_rule.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include <vector>

#include "reference/dedup_rule.h"
#include "tabsketch/dedup.h"
#include "tests/dedup/key_corpora.h"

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

// Edits of one text of `size` keys, so that many pairs lie near the threshold
// and the limits decide. Some are copies, and some have their keys reordered.
Sets edits(std::size_t count, std::size_t size, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  Sets sets;
  while (sets.size() < count) {
    Keys set = KeyMaker().fresh(size + random() % (size / 8));
    for (std::size_t left = size / 24 + random() % (size / 16); left > 0;
         --left) {
      set[random() % size] = 2 * size + random() % (3 * size);
    }
    if (!sets.empty() && random() % 5 == 0) set = sets[random() % sets.size()];
    if (random() % 10 == 0) std::swap(set[0], set[1]);
    if (random() % 10 == 0) set.push_back(set[0]);
    sets.push_back(set);
  }
  return sets;
}

TEST(DedupRule, TheEngineEqualsTheReference) {
  std::uint64_t all_unsure = 0;
  for (const Sets& sets :
       {mixture(1000, 2), edits(600, 48, 1), edits(120, 1100, 2)}) {
    for (const auto& [threshold, limit] :
         {std::pair<double, std::size_t>{0.8, 1},
          {0.8, 4},
          {0.7, 2},
          {0.9, 16}}) {
      DedupEngine engine(
          {}, {.lsh = {.threshold = threshold}, .crowd_limit = limit});
      const AlignedSketcher sketcher({});
      std::vector<reference::DedupRule::Document> documents;
      for (const Keys& set : sets) {
        documents.push_back(
            {set, set.empty() ? Keys()
                              : engine.plan().band_keys(sketcher.sketch(set))});
      }
      const auto truth = reference::DedupRule::run(documents, threshold, limit);
      add_sets(engine, sets);
      decltype(truth.duplicates) found;
      const DedupSummary summary = engine.finish([&](auto pairs) {
        for (const auto& [a, b, jaccard] : pairs) found[b] = {a, jaccard};
      });
      EXPECT_EQ(found, truth.duplicates) << threshold << ' ' << limit;
      EXPECT_EQ(summary.crowded, truth.late.size());
      EXPECT_EQ(summary.unsure, truth.unsure.size());
      all_unsure += summary.unsure;
    }
  }
  EXPECT_GT(all_unsure, 100);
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
