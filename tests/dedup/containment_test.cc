#include "tabsketch/containment.h"

#include <gtest/gtest.h>

#include <optional>
#include <stdexcept>

#include "tests/dedup/key_corpora.h"
#include "tests/helpers.h"

namespace tabsketch::containment_test {
namespace {

using namespace key_corpora;  // NOLINT(google-build-using-namespace)

TEST(Containment, EqualsBruteForce) {
  const Sets sets = mixture(600, 1);
  const std::size_t indexed = 200;
  Keys keys;
  Keys offsets = {0};
  for (std::size_t id = 0; id < indexed; ++id) {
    for (int twice = 0; twice < 2; ++twice) {
      keys.insert(keys.end(), sets[id].begin(), sets[id].end());
    }
    offsets.push_back(keys.size());
  }
  for (const double least : {0.01, 0.8, 0.95, 1.0}) {
    const ContainmentIndex index(keys, offsets, least);
    std::size_t found = 0;
    for (const Keys& query : sets) {
      std::optional<Contained> best;
      for (std::size_t id = 0; id < indexed; ++id) {
        const double share =
            shared_keys(sets[id], query) / static_cast<double>(sets[id].size());
        if (best ? share > best->share : share >= least) best = {id, share};
      }
      EXPECT_EQ(index.find(query), best);
      found += best ? 1 : 0;
    }
    EXPECT_GT(found, indexed);
    EXPECT_LT(found, sets.size());
  }
}

TEST(Containment, FindsAShortSetInsideALongOneRightAtTheShare) {
  KeyMaker maker;
  const Keys question = maker.fresh(10);
  const ContainmentIndex index(question, {0, 10}, 0.7);
  EXPECT_EQ(index.find(maker.vary(question, 7, 20000)), (Contained{0, 0.7}));
  EXPECT_EQ(index.find(maker.vary(question, 6, 20000)), std::nullopt);
  EXPECT_EQ(ContainmentIndex({}, {0}, 1).find(question), std::nullopt);
}

ContainmentIndex index_of(const Sets& sets, double share) {
  ContainmentSets all;
  for (const Keys& set : sets) all.add(set);
  return std::move(all).index(share);
}

// A search that a limit of 1 does not cut short has compared at most one set
// for each key, however many there are.
TEST(Containment, SharedPromptsAndCopiesAreOneCandidate) {
  KeyMaker maker;
  const Keys prompt = maker.fresh(56);
  for (const std::size_t count : {500, 2000}) {
    Sets sets(count, maker.vary(prompt, 56, 11));
    while (sets.size() < 2 * count)
      sets.push_back(maker.vary(prompt, 56, 9 + sets.size() % 4));
    const ContainmentIndex index = index_of(sets, 0.8);
    const auto search = [&](const Keys& query) {
      const DedupEngine::Screened found = index.search(query, 1);
      EXPECT_FALSE(found.cut_short);
      return found.match;
    };
    EXPECT_EQ(search(maker.vary(prompt, 56, 40)), (Match{count, 56.0 / 65}));
    EXPECT_EQ(search(maker.vary(prompt, 50, 40)), std::nullopt);
    EXPECT_EQ(search(sets[7]), (Match{0, 1}));
    EXPECT_EQ(search(sets.back()), (Match{2 * count - 1, 1}));
  }
}

// Forms whose blanks are filled from a few words: no key is rare.
TEST(Containment, SaysWhenTheLimitMayHaveHiddenAMatch) {
  std::mt19937_64 random(1);
  Sets sets(600);
  for (Keys& set : sets) {
    for (int blank = 0; blank < 10; ++blank)
      set.push_back(4 * blank + random() % 4);
  }
  const ContainmentIndex index =
      index_of({sets.begin(), sets.begin() + 400}, 0.7);
  std::size_t missed = 0;
  for (const Keys& query : sets) {
    std::optional<Match> best;
    for (std::size_t id = 0; id < 400; ++id) {
      const double share = shared_keys(sets[id], query) / 10;
      if (best ? share > best->jaccard : share >= 0.7) best = {id, share};
    }
    EXPECT_EQ(index.search(query, 400).match, best);
    const DedupEngine::Screened found = index.search(query, 8);
    EXPECT_TRUE(found.cut_short || found.match == best);
    if (found.match != best) ++missed;
  }
  EXPECT_GT(missed, 0);
}

TEST(Containment, BuildingCanBeStopped) {
  const auto stop = [] { throw std::range_error("stop"); };
  EXPECT_THROW(ContainmentIndex(KeyMaker().fresh(70000), {0, 70000}, 1, stop),
               std::range_error);
}

TEST(Containment, NamesWhatIsWrong) {
  using test::throws_with;
  EXPECT_TRUE(throws_with("above 0", [] { ContainmentIndex({}, {0}, 0); }));
  EXPECT_TRUE(throws_with("overrun", [] { ContainmentIndex({}, {0, 1}, 1); }));
}

}  // namespace
}  // namespace tabsketch::containment_test
