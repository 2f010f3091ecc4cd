#include "tabsketch/containment.h"

#include <gtest/gtest.h>

#include <optional>

#include "tests/helpers.h"
#include "tests/search/key_corpora.h"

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

TEST(Containment, NamesWhatIsWrong) {
  using test::throws_with;
  EXPECT_TRUE(throws_with("above 0", [] { ContainmentIndex({}, {0}, 0); }));
  EXPECT_TRUE(throws_with("overrun", [] { ContainmentIndex({}, {0, 1}, 1); }));
}

}  // namespace
}  // namespace tabsketch::containment_test
