// Which documents the engine keeps: by priority, and only against a reference.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <tuple>

#include "tabsketch/dedup_engine.h"
#include "tests/dedup/key_corpora.h"
#include "tests/helpers.h"

namespace tabsketch::keep_test {
namespace {

using namespace key_corpora;  // NOLINT(google-build-using-namespace)
using Order = DedupEngine::Order;
using test::throws_with;

constexpr std::uint64_t kLittle = DedupEngine::kMinMemory;

void sort_pairs(Pairs& pairs, Order order = Order::kByLater) {
  std::ranges::sort(pairs, {}, [&](const SimilarPair& pair) {
    return order == Order::kByLater ? std::pair(pair.b, pair.a)
                                    : std::pair(pair.a, pair.b);
  });
}

Pairs run_against(const Sets& sets, std::size_t reference,
                  const DedupOptions& options, bool only_against = false) {
  DedupEngine engine({}, options, {}, {.only_against = only_against});
  add_sets(engine, std::span(sets).first(reference));
  engine.keep_all_so_far();
  add_sets(engine, std::span(sets).subspan(reference));
  return all_found(engine);
}

TEST(DedupKeep, EqualsSortingTheCorpusFirst) {
  const Sets sets = mixture(9000, 1);
  const std::size_t reference = 300;
  std::mt19937_64 random(1);
  std::vector<double> scores(sets.size());
  for (double& score : scores) {  // Half of them tie.
    score = random() % 2 == 0 ? 0 : static_cast<double>(random() % 9999) - 5000;
  }
  std::vector<std::size_t> positions(sets.size());
  std::iota(positions.begin(), positions.end(), 0);
  std::ranges::stable_sort(std::span(positions).subspan(reference),
                           std::greater(),
                           [&](std::size_t i) { return scores[i]; });
  Sets sorted;
  for (const std::size_t i : positions) sorted.push_back(sets[i]);

  for (const auto& [estimate, threads, memory, order] :
       {std::tuple(false, 1U, 64 * kLittle, Order::kByLater),
        std::tuple(false, 2U, kLittle, Order::kByEarlier),
        std::tuple(true, 2U, 4 * kLittle, Order::kByLater)}) {
    Pairs expected = run_against(sorted, reference, {.estimate = estimate});
    for (auto& [a, b, jaccard] : expected) {
      std::tie(a, b) = std::pair(positions[a], positions[b]);
    }
    sort_pairs(expected, order);

    DedupEngine engine(
        {}, {.estimate = estimate, .threads = threads, .memory = memory},
        [&](std::uint64_t id, std::string_view label, Keys& out) {
          EXPECT_EQ(label, std::to_string(id));
          out = sets[id];
        },
        {.keep = DedupKeep::kHighest, .remember_originals = true});
    DedupBatch batch = engine.batch();
    for (std::size_t i = 0; i < sets.size(); ++i) {
      batch.add(sets[i], std::to_string(i), i % 2 == 0, scores[i]);
      engine.add(batch);
      if (i + 1 == reference) engine.keep_all_so_far();
    }
    EXPECT_EQ(all_found(engine, order), expected);
    std::vector<std::optional<std::uint64_t>> originals(sets.size());
    for (const SimilarPair& pair : expected) originals[pair.b] = pair.a;
    for (std::size_t i = 0; i < sets.size(); ++i) {
      ASSERT_EQ(engine.original_of(i), originals[i]);
      ASSERT_EQ(engine.label(i), std::to_string(i));
    }
  }
}

// Of two copies.
std::uint64_t kept(DedupPriority first, DedupPriority second) {
  DedupEngine engine({}, {}, {}, {.keep = DedupKeep::kHighest});
  const std::vector<std::string_view> texts = {"a b", "a b"};
  engine.add_texts(TextSketcher().shingler(), texts, false,
                   std::vector{first, second});
  return all_found(engine).at(0).a;
}

TEST(DedupKeep, ComparesAllNumbersExactly) {
  const std::vector<DedupPriority> rising = {
      -HUGE_VAL,  INT64_MIN, INT64_MIN + 1,   -1.5,      -1,     0,
      1e-300,     0x1p53,    (1LL << 53) + 1, INT64_MAX, 0x1p63, UINT64_MAX - 1,
      UINT64_MAX, 0x1p64,    HUGE_VAL};
  for (std::size_t i = 1; i < rising.size(); ++i) {
    EXPECT_EQ(kept(rising[i - 1], rising[i]), 1) << i;
    EXPECT_EQ(kept(rising[i], rising[i - 1]), 0) << i;
  }
  EXPECT_EQ(kept(-0.0, 0), 0);
  EXPECT_EQ(kept(0, -0.0), 0);
  EXPECT_EQ(kept(-7, -7.0), 0);
}

TEST(DedupKeep, TheLongestHasTheMostCharacters) {
  const std::vector<std::string_view> texts = {"one two — —", "one two.....",
                                               "one, two....", "other"};
  EXPECT_EQ(dedup(texts, {}, {}, DedupKeep::kLongest),
            (Pairs{{1, 0, 1}, {1, 2, 1}}));
}

TEST(DedupKeep, OnlyAgainstMatchesTheReferenceAndNothingElse) {
  const Sets sets = mixture(1200, 2);
  const std::size_t reference = 400;
  for (const bool estimate : {false, true}) {
    DedupOptions options = {.pairs = true, .estimate = estimate};
    Pairs pairs = run_against(sets, reference, options);
    EXPECT_GT(std::erase_if(pairs, [&](auto& x) { return x.a >= reference; }),
              100);

    const Pairs listed = run_against(sets, reference, options, true);
    EXPECT_EQ(listed, pairs);

    Pairs best;
    for (const SimilarPair& pair : pairs) {
      if (best.empty() || best.back().b != pair.b) best.push_back(pair);
      if (pair.jaccard > best.back().jaccard) best.back() = pair;
    }
    EXPECT_GT(best.size(), 100);
    options.pairs = false;
    EXPECT_EQ(run_against(sets, reference, options, true), best);
    options.threads = 2;
    options.memory = kLittle;
    EXPECT_EQ(run_against(sets, reference, options, true), best);
  }
}

TEST(DedupKeep, OnlyAgainstLoadsNoDocumentForItsOwnCorpus) {
  const Sets sets = mixture(1000, 3);
  DedupEngine engine({}, {},
                     [](std::uint64_t id, std::string_view, Keys&) {
                       ADD_FAILURE() << "fetched " << id;
                     },
                     {.only_against = true});
  add_sets(engine, Sets{{1 << 30}});
  engine.keep_all_so_far();
  DedupBatch batch = engine.batch();
  for (const Keys& set : sets) batch.add(set, {}, /*fetchable=*/true);
  engine.add(batch);
  const DedupSummary summary = engine.finish([](auto) {});
  EXPECT_EQ(summary.found, 0);
  EXPECT_EQ(summary.crowded, 0);
}

TEST(DedupKeep, AScreenComesFirstAndItsLimitIsCounted) {
  // It matches the third, and gives up on the others.
  const Sets sets = {{1, 2}, {1, 2}, {3}, {4, 5}};
  for (const bool only_against : {false, true}) {
    DedupEngine engine({}, {}, {},
                       {.keep = DedupKeep::kHighest,
                        .only_against = only_against,
                        .remember_originals = true});
    engine.screen_with(
        [](std::span<const std::uint64_t> keys) {
          return DedupEngine::Screened(
              keys.size() == 1 ? std::optional(Match{7, 1}) : std::nullopt,
              true);
        },
        8);
    EXPECT_TRUE(throws_with("before", [&] { engine.keep_all_so_far(); }));
    DedupBatch batch = engine.batch();
    for (int i = 0; i < 4; ++i) batch.add(sets[i], {}, false, i);
    engine.add(batch);
    EXPECT_EQ(engine.finish([](auto) {}).unsure, only_against ? 3 : 2);
    EXPECT_EQ(engine.original_of(0).value_or(0), only_against ? 0 : 1);
    EXPECT_EQ(engine.original_of(1), std::nullopt);
    EXPECT_EQ(engine.original_of(2), DedupEngine::kScreened + 7);
  }
}

TEST(DedupKeep, NamesWhatIsWrong) {
  EXPECT_TRUE(throws_with("NaN", [] { return DedupPriority(NAN); }));
  EXPECT_TRUE(throws_with("pairs", [] {
    DedupEngine({}, {.pairs = true}, {}, {.keep = DedupKeep::kLongest});
  }));
  EXPECT_TRUE(throws_with("remember", [] { DedupEngine({}).original_of(0); }));
  EXPECT_TRUE(throws_with("DedupEngine",
                          [] { dedup({}, {}, {}, DedupKeep::kHighest); }));
  EXPECT_TRUE(throws_with("kHighest", [] {
    DedupEngine({}).add_texts(TextSketcher().shingler(), {}, false,
                              std::vector<DedupPriority>(1));
  }));
}

}  // namespace
}  // namespace tabsketch::keep_test
