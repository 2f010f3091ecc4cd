#include "tabsketch/dedup_engine.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <thread>
#include <tuple>

#include "tabsketch/dedup.h"
#include "tabsketch/error.h"
#include "tests/dedup/key_corpora.h"
#include "tests/helpers.h"

namespace tabsketch::dedup_engine_test {
namespace {

using namespace key_corpora;  // NOLINT(google-build-using-namespace)
using test::throws_with;

constexpr std::uint64_t kLittle = DedupEngine::kMinMemory;

bool by_later(const SimilarPair& x, const SimilarPair& y) {
  return std::tie(x.b, x.a, x.jaccard) < std::tie(y.b, y.a, y.jaccard);
}

AlignedBatch sketches_of(const Sets& sets) {
  Keys keys;
  Keys offsets = {0};
  for (const Keys& set : sets) {
    keys.insert(keys.end(), set.begin(), set.end());
    offsets.push_back(keys.size());
  }
  return AlignedSketcher({}).sketch_batch(keys, offsets);
}

// The true pairs that share a band.
Pairs candidate_truth(const Sets& sets, const LshOptions& options = {}) {
  const AlignedBatch sketches = sketches_of(sets);
  const LshPlan plan({}, options);
  Pairs pairs = true_pairs(sets, options.threshold);
  std::erase_if(pairs, [&](const SimilarPair& pair) {
    return !plan.are_candidates(sketches[pair.a], sketches[pair.b]);
  });
  return pairs;
}

TEST(DedupEngine, WithoutCrowdsItClustersTheTruePairsThatShareABand) {
  const Sets sets = mixture(1000, 1);
  for (const double threshold : {0.3, 0.8, 1.0}) {
    const Pairs truth = candidate_truth(sets, {.threshold = threshold});
    EXPECT_GT(truth.size(), 50);
    DedupOptions options{.lsh = {.threshold = threshold}, .crowd_limit = 1000};
    EXPECT_EQ(run_engine(sets, options), cluster_pairs(truth));
    options.pairs = true;
    EXPECT_EQ(run_engine(sets, options), truth);
  }
}

TEST(DedupEngine, CrowdsCostNoPairAndAddNoFalseOne) {
  const Sets sets = mixture(1000, 2);
  for (const double threshold : {0.5, 0.8, 1.0}) {
    const Pairs found = run_engine(
        sets,
        {.lsh = {.threshold = threshold}, .pairs = true, .crowd_limit = 2});
    EXPECT_TRUE(
        std::ranges::includes(true_pairs(sets, threshold), found, by_later));
    EXPECT_TRUE(std::ranges::includes(
        found, candidate_truth(sets, {.threshold = threshold}), by_later));
  }
}

TEST(DedupEngine, EachDuplicateTrulyResemblesAKeptDocument) {
  const Sets sets = mixture(3000, 3);
  DedupEngine engine({});
  add_sets(engine, sets);
  const Pairs found = all_found(engine);
  EXPECT_GT(found.size(), 500);
  for (const SimilarPair& pair : found) {
    EXPECT_EQ(pair.jaccard, true_jaccard(sets[pair.a], sets[pair.b]));
    EXPECT_GE(pair.jaccard, 0.8);
    EXPECT_FALSE(engine.is_duplicate(pair.a));
    EXPECT_TRUE(engine.is_duplicate(pair.b));
  }
}

TEST(DedupEngine, ThreadsAndMemoryChangeNothing) {
  const Sets sets = mixture(7000, 4);
  // At 0.9 the template's crowd has few pairs, but still fills the tables.
  for (DedupOptions options :
       {DedupOptions{},
        DedupOptions{.lsh = {.threshold = 0.9}, .pairs = true}}) {
    const Pairs expected = run_engine(sets, options);
    options.threads = 5;
    EXPECT_EQ(run_engine(sets, options), expected);
    options.memory = kLittle;
    EXPECT_EQ(run_engine(sets, options), expected);
  }
}

TEST(DedupEngine, ListsClusterByClusterEvenIfOneExceedsTheMemory) {
  Sets sets = mixture(2000, 5);
  sets.resize(22000, Keys{1 << 30});
  Pairs expected = run_engine(sets);
  std::ranges::stable_sort(expected, {}, &SimilarPair::a);
  DedupEngine engine({}, {.memory = kLittle});
  add_sets(engine, sets);
  EXPECT_EQ(all_found(engine, DedupEngine::Order::kByEarlier), expected);
  EXPECT_EQ(expected.back(), (SimilarPair{2000, 21999, 1}));
}

// 1,000 sets around a template, each two at 0.747, and for each a partner at
// exactly 0.8. With `common` 0 there is no template.
double share_found(std::size_t common, std::uint64_t seed, bool pairs) {
  KeyMaker maker;
  const Keys base = maker.fresh(common);
  Sets sets;
  for (int i = 0; i < 1000; ++i) {
    sets.push_back(maker.vary(base, common, 171 - common));
  }
  for (int i = 0; i < 1000; ++i) sets.push_back(maker.vary(sets[i], 152, 19));
  const Pairs found = run_engine(sets, {.pairs = pairs}, seed);
  for (const SimilarPair& pair : found) {
    EXPECT_EQ(pair, (SimilarPair{pair.a, pair.a + 1000, 0.8}));
  }
  return static_cast<double>(found.size()) / 1000;
}

TEST(AccuracyDedup, FindsPairsAtTheThresholdAsOftenAsItSaysAlsoInACrowd) {
  const double recall = LshPlan({}).recall();
  const double error = std::sqrt(recall * (1 - recall) / 5000);
  for (const std::size_t common : {0, 146}) {
    for (const bool pairs : {false, true}) {
      double sum = 0;
      for (int seed = 0; seed < 5; ++seed) {
        sum += share_found(common, seed, pairs);
      }
      EXPECT_GE(sum / 5, recall - 4 * error) << common << ' ' << pairs;
    }
  }
}

TEST(DedupEngine, FindsLateDocumentsThatShareNothingButTheTemplate) {
  KeyMaker maker;
  const Keys common = maker.fresh(100);
  Sets sets;
  for (int i = 0; i < 600; ++i) sets.push_back(maker.vary(common, 100, 26));
  for (int i = 0; i < 600; ++i) sets.push_back(maker.vary(common, 100, 2));
  const Pairs found = run_engine(sets);
  EXPECT_EQ(found.size(), 599);
  for (const SimilarPair& pair : found) EXPECT_EQ(pair.a, 600);
}

// Edits of one text, in which pairs are similar by chance: the hard case.
TEST(DedupEngine, CountsTheDocumentsThatTheCrowdLimitMayHaveSaved) {
  std::mt19937_64 random(1);
  KeyMaker maker;
  const Keys common = maker.fresh(40);
  Sets sets;
  while (sets.size() < 400) {
    Keys set = maker.vary(common, 40, 3);
    for (int cut = 0; cut < 3; ++cut) set.erase(set.begin() + random() % 37);
    sets.push_back(set);
  }
  const Pairs truth = candidate_truth(sets);
  for (const std::size_t limit : {1, 400}) {
    DedupEngine engine({}, {.crowd_limit = limit});
    add_sets(engine, sets);
    const DedupSummary summary = engine.finish([](auto) {});
    std::set<std::uint64_t> missed;
    for (const SimilarPair& pair : truth) {
      if (!engine.is_duplicate(pair.a) && !engine.is_duplicate(pair.b)) {
        missed.insert(pair.b);
      }
    }
    EXPECT_EQ(missed.empty(), limit == 400);
    EXPECT_EQ(summary.unsure == 0, limit == 400);
    EXPECT_LE(missed.size(), summary.unsure);
    EXPECT_LE(summary.unsure, summary.crowded);
  }
}

TEST(DedupEngine, EstimatesGiveWhatTheSketchCallsGive) {
  const Sets sets = mixture(1500, 6);
  const AlignedBatch sketches = sketches_of(sets);
  EXPECT_EQ(run_engine(sets, {.estimate = true, .threads = 3}),
            find_duplicates(sketches));
  LshIndex index(sketches.parameters());
  for (std::size_t i = 0; i < sets.size(); ++i) index.insert(i, sketches[i]);
  Pairs pairs = index.pairs();
  std::ranges::sort(pairs, by_later);
  EXPECT_EQ(run_engine(sets, {.pairs = true, .estimate = true}), pairs);
}

TEST(DedupEngine, EstimatesHonourTheCrowdLimitAndCountWhoMetIt) {
  KeyMaker maker;
  const Keys common = maker.fresh(100);
  Sets sets;
  while (sets.size() < 400) sets.push_back(maker.vary(common, 100, 20));
  for (const std::size_t limit : {1, 50}) {
    DedupEngine engine({}, {.estimate = true, .crowd_limit = limit});
    add_sets(engine, sets);
    const DedupSummary summary = engine.finish([](auto) {});
    EXPECT_EQ(summary.found,
              find_duplicates(sketches_of(sets), {}, 8 * limit).size());
    EXPECT_EQ(summary.unsure == 0, limit == 50);
  }
}

TEST(DedupEngine, ChecksAgainstACorpusWithoutTouchingIt) {
  KeyMaker maker;
  const Keys a = maker.fresh(100);
  const Keys b = maker.fresh(100);
  for (const bool estimate : {false, true}) {
    for (const bool pairs : {false, true}) {
      DedupEngine engine({}, {.pairs = pairs, .estimate = estimate});
      add_sets(engine, Sets{a, a});
      engine.keep_all_so_far();
      add_sets(engine, Sets{b, a, b});
      EXPECT_EQ(all_found(engine),
                pairs ? (Pairs{{0, 3, 1}, {1, 3, 1}, {2, 4, 1}})
                      : (Pairs{{0, 3, 1}, {2, 4, 1}}));
    }
  }
}

TEST(DedupEngine, WhatAScreenMatchesIsADuplicateAndStandsForNoOther) {
  const Sets sets = mixture(6000, 10);
  const auto screen = [](std::span<const std::uint64_t> keys) {
    return keys.size() % 4 == 0 ? std::optional(Match{keys.back() % 1000, 0.5})
                                : std::nullopt;
  };
  Sets emptied = sets;
  Pairs screened;
  for (std::size_t b = 0; b < sets.size(); ++b) {
    if (sets[b].empty() || !screen(sets[b])) continue;
    screened.push_back(
        {DedupEngine::kScreened + sets[b].back() % 1000, b, 0.5});
    emptied[b].clear();
  }
  Pairs expected = run_engine(emptied);
  expected.insert(expected.end(), screened.begin(), screened.end());
  std::ranges::sort(expected, by_later);
  for (const auto order :
       {DedupEngine::Order::kByLater, DedupEngine::Order::kByEarlier}) {
    DedupEngine engine({}, {.threads = 2, .memory = kLittle});
    engine.screen_with(screen, 1000);
    add_sets(engine, sets);
    Pairs found;
    const auto collect = [&](auto some) {
      found.insert(found.end(), some.begin(), some.end());
    };
    EXPECT_EQ(engine.finish(collect, order).found, expected.size());
    EXPECT_EQ(found, expected);
    EXPECT_TRUE(engine.is_duplicate(screened.at(0).b));
    std::ranges::stable_sort(expected, {}, [](const SimilarPair& pair) {
      return pair.a - DedupEngine::kScreened;
    });
  }

  DedupEngine engine({});
  EXPECT_TRUE(throws_with("must be from",
                          [&] { engine.screen_with(screen, 1ULL << 32); }));
  engine.screen_with(screen, 4);
  EXPECT_TRUE(throws_with("already", [&] { engine.screen_with(screen, 4); }));
  EXPECT_TRUE(throws_with("the id 4", [&] {
    add_sets(engine, Sets{{1, 2, 3, 4}});
  }));
  EXPECT_TRUE(throws_with("pairs", [&] {
    DedupEngine({}, {.pairs = true}).screen_with(screen, 4);
  }));
}

TEST(DedupEngine, FetchesOnlyCandidatesAndNoticesAChange) {
  KeyMaker maker;
  Sets sets = {maker.fresh(50), maker.fresh(50)};
  sets.push_back(maker.vary(sets[0], 49, 0));
  std::multiset<std::string> fetched;
  const auto filled = [&] {
    DedupEngine engine(
        {}, {}, [&](std::uint64_t id, std::string_view label, Keys& out) {
          fetched.emplace(label);
          out = sets[id];
        });
    DedupBatch batch = engine.batch();
    for (std::size_t i = 0; i < sets.size(); ++i) {
      batch.add(sets[i], "set " + std::to_string(i), /*fetchable=*/true);
    }
    engine.add(batch);
    return engine;
  };
  DedupEngine engine = filled();
  EXPECT_EQ(all_found(engine), (Pairs{{0, 2, 0.98}}));
  EXPECT_EQ(fetched, (std::multiset<std::string>{"set 0", "set 2"}));
  EXPECT_EQ(engine.label(1), "set 1");

  engine = filled();
  sets[2][7] = 999;
  EXPECT_TRUE(throws_with<Error>("document 2", [&] { all_found(engine); }));
}

// The lists are shuffled and have repeats, and most documents have one partner
// or none, so that their sets are never stored.
TEST(DedupEngine, FetchesNoDocumentTwiceAndIgnoresOrderAndRepeats) {
  std::mt19937_64 random(1);
  KeyMaker maker;
  Sets sets = mixture(500, 9);
  for (Keys& set : sets) {
    for (std::uint64_t& key : set) key += 1 << 30;
  }
  for (int i = 0; i < 600; ++i) {
    sets.push_back(i % 2 == 0 ? maker.fresh(40)
                              : maker.vary(sets.back(), 40 - i % 7, i % 5));
  }
  Sets lists = sets;
  for (Keys& list : lists) {
    const Keys set = list;
    list.insert(list.end(), set.begin() + set.size() / 2, set.end());
    if (random() % 2 == 0) std::ranges::shuffle(list, random);
  }
  const Pairs truth = candidate_truth(sets);
  for (const bool pairs : {false, true}) {
    std::vector<std::atomic<int>> fetches(sets.size());
    DedupEngine engine({}, {.pairs = pairs, .crowd_limit = 1000, .threads = 3},
                       [&](std::uint64_t id, std::string_view, Keys& out) {
                         EXPECT_EQ(++fetches[id], 1);
                         out = lists[id];
                       });
    DedupBatch batch = engine.batch();
    for (const Keys& list : lists) batch.add(list, {}, /*fetchable=*/true);
    engine.add(batch);
    EXPECT_EQ(all_found(engine), pairs ? truth : cluster_pairs(truth));
  }
}

TEST(DedupEngine, NeedsNoFileWhileTheMemoryHasRoom) {
  KeyMaker maker;
  Sets sets;
  for (int i = 0; i < 400; ++i) {  // 32 MB of keys.
    sets.push_back(i % 4 == 0 ? maker.fresh(10000)
                              : maker.vary(sets.back(), 9990, 10));
  }
  const DedupOptions nowhere{.memory = 256 << 20,
                             .temporary_folder = "/no/such/folder"};
  EXPECT_EQ(run_engine(sets, nowhere).size(), 300);
}

TEST(DedupEngine, TakesTexts) {
  std::vector<std::string_view> texts(3000, "?");
  texts[1] = "one two three four five six seven eight nine ten eleven";
  texts[1500] = "something else entirely";
  texts[2999] = "One, two, three, four, five, six, seven, eight, nine, ten!";
  EXPECT_EQ(dedup(texts, {.threads = 2}), (Pairs{{1, 2999, 6.0 / 7}}));
  EXPECT_EQ(dedup(texts, {}, {.width = 1}), (Pairs{{1, 2999, 10.0 / 11}}));
  EXPECT_EQ(dedup({}), Pairs());
}

TEST(DedupEngine, ReportsEachPassOnTheCallersThreadAndCanBeStopped) {
  const Sets sets = mixture(2000, 7);
  const std::thread::id caller = std::this_thread::get_id();
  std::vector<std::pair<DedupPass, double>> reports;
  run_engine(sets, {.threads = 3, .progress = [&](DedupPass pass, double done) {
                      ASSERT_EQ(std::this_thread::get_id(), caller);
                      reports.emplace_back(pass, done);
                    }});
  EXPECT_TRUE(std::ranges::is_sorted(reports));
  for (const DedupPass stop : {DedupPass::kGroup, DedupPass::kLoad,
                               DedupPass::kCrowds, DedupPass::kCheck}) {
    EXPECT_NE(std::ranges::find(reports, std::pair(stop, 1.0)), reports.end());
    DedupEngine engine({},
                       {.threads = 3, .progress = [&](DedupPass pass, double) {
                          if (pass == stop) throw std::range_error("stop");
                        }});
    add_sets(engine, sets);
    EXPECT_THROW(all_found(engine), std::range_error);
    EXPECT_TRUE(throws_with("stopped", [&] { all_found(engine); }));
  }
}

TEST(DedupEngine, NamesWhatIsWrong) {
  const DedupOptions nowhere{.memory = kLittle,
                             .temporary_folder = "/no/such/folder"};
  EXPECT_FALSE(run_engine(mixture(50, 8), nowhere).empty());
  EXPECT_TRUE(throws_with<StorageError>(
      "/no/such/folder", [&] { run_engine(mixture(15000, 8), nowhere); }));
  EXPECT_TRUE(throws_with("memory", [] { DedupEngine({}, {.memory = 100}); }));
  EXPECT_TRUE(
      throws_with("crowd limit", [] { DedupEngine({}, {.crowd_limit = 0}); }));
  DedupEngine engine({});
  DedupBatch batch = engine.batch();
  EXPECT_TRUE(throws_with("Fetch", [&] { batch.add({}, {}, true); }));
  EXPECT_TRUE(throws_with("another", [&] { DedupEngine({}).add(batch); }));
  EXPECT_TRUE(throws_with("no document 0", [&] { engine.label(0); }));
}

}  // namespace
}  // namespace tabsketch::dedup_engine_test
