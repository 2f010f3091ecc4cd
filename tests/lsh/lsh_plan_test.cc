#include "tabsketch/lsh_plan.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "reference/random_stream.h"
#include "tabsketch/error.h"
#include "tests/lsh/similar_sets.h"

namespace tabsketch::lsh_plan_test {
namespace {

using similar_sets::sketch_of_range;
constexpr auto kSchemes = {LshScheme::kBanding, LshScheme::kSampled};

TEST(LshPlan, DefaultIsThirteenBandsOfSeven) {
  const LshPlan plan(AlignedParameters{});
  EXPECT_EQ(plan.bands(), 13);
  EXPECT_EQ(plan.rows(), 7);
  EXPECT_NEAR(plan.recall(), 1 - std::pow(1 - std::pow(0.8, 7), 13), 1e-12);
}

TEST(LshPlan, ReachesTheRecallWithNoBandToSpare) {
  for (const LshScheme scheme : kSchemes) {
    for (const double threshold : {0.05, 0.3, 0.5, 0.8, 0.99}) {
      for (const double recall : {0.5, 0.95, 0.99}) {
        LshOptions options{threshold, recall, scheme};
        const LshPlan plan(AlignedParameters{}, options);
        EXPECT_GE(plan.recall(), recall);
        EXPECT_EQ(plan.recall(0), 0);
        EXPECT_NEAR(plan.recall(1), 1, 1e-12);
        if (plan.bands() == 1) continue;
        options.bands = plan.bands() - 1;
        options.rows = plan.rows();
        EXPECT_LT(LshPlan({}, options).recall(), recall);
      }
    }
  }
}

TEST(LshPlan, ThresholdOneIsOneBandOfEverything) {
  for (const LshScheme scheme : kSchemes) {
    const LshPlan plan({}, {.threshold = 1, .scheme = scheme});
    EXPECT_EQ(plan.bands(), 1);
    EXPECT_EQ(plan.rows(), 128);
  }
}

TEST(LshPlan, RefusesWhatItCannotDo) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  for (const LshOptions& options : std::vector<LshOptions>{
           {.threshold = 0},
           {.threshold = 1.01},
           {.threshold = nan},
           {.threshold = 0.001},
           {.recall = 0},
           {.recall = 1},
           {.recall = nan},
           {.bands = 129},
           {.bands = 16, .rows = 9},
           {.rows = 64},
           {.scheme = LshScheme::kSampled, .bands = 257, .rows = 1}}) {
    EXPECT_THROW(LshPlan({}, options), InvalidArgument);
  }
  EXPECT_THROW(LshPlan({.size = 0}), InvalidArgument);
  const LshPlan plan(AlignedParameters{});
  EXPECT_THROW(plan.recall(nan), InvalidArgument);
  EXPECT_THROW(plan.band_keys(AlignedSketch({.seed = 1})), UnlikeSketches);
  std::vector<std::uint64_t> too_few(plan.bands() - 1);
  EXPECT_THROW(plan.band_keys(AlignedSketch(), too_few), InvalidArgument);
}

TEST(LshPlan, BandKeysAreAsDocumented) {
  const AlignedSketcher sketcher({.size = 100, .seed = 9});
  const AlignedBatch batch = similar_sets::families(sketcher, 3);
  for (const LshScheme scheme : kSchemes) {
    const LshPlan plan(sketcher.parameters(),
                       {.scheme = scheme, .bands = 11, .rows = 7});
    const reference::Stream draws{9, 14, 0};
    const reference::Stream multipliers{9, 14, 1};
    std::vector<std::uint64_t> expected;
    for (std::size_t row = 0; row < batch.size(); ++row) {
      for (std::size_t i = 0; i < 11; ++i) {
        std::uint64_t key = multipliers.word(8 * i);
        for (std::size_t j = 0; j < 7; ++j) {
          const auto drawn = static_cast<std::size_t>(
              14 * j + (__uint128_t{draws.word(7 * i + j)} * 14 >> 64));
          key +=
              multipliers.word(8 * i + 1 + j) *
              batch[row]
                  .slots()[scheme == LshScheme::kSampled ? drawn : 7 * i + j];
        }
        expected.push_back(key);
      }
    }
    EXPECT_EQ(plan.band_keys(batch), expected);
  }
}

// Two intervals with this union and intersection, searched with these options.
struct Search {
  LshOptions options;
  std::size_t in_either;
  std::size_t in_both;
};

// For each search, the share of seeds on which the two are candidates.
std::vector<double> measured_recall(AlignedKind kind,
                                    const std::vector<Search>& searches,
                                    int trials) {
  std::vector<double> recall(searches.size());
  for (int seed = 0; seed < trials; ++seed) {
    const AlignedSketcher sketcher({kind, 128, static_cast<unsigned>(seed)});
    for (std::size_t i = 0; i < searches.size(); ++i) {
      const auto& [options, in_either, in_both] = searches[i];
      const std::size_t size = (in_either + in_both) / 2;
      const bool found =
          LshPlan(sketcher.parameters(), options)
              .are_candidates(sketch_of_range(sketcher, 0, size),
                              sketch_of_range(sketcher, size - in_both, size));
      if (found) recall[i] += 1.0 / trials;
    }
  }
  return recall;
}

// The choice of bands and rows is the slow part of a plan, so it is made once.
LshOptions settled(LshOptions options) {
  const LshPlan plan({}, options);
  options.bands = plan.bands();
  options.rows = plan.rows();
  return options;
}

TEST(AccuracyLsh, RecallReachesItsTarget) {
  constexpr int kTrials = 2000;
  const double bound = 0.95 - 3.5 * std::sqrt(0.95 * 0.05 / kTrials);
  // The first is the control: a third fewer bands must miss that bound.
  std::vector<Search> searches = {{{.bands = 9, .rows = 7}, 2000, 1600}};
  for (const LshScheme scheme : kSchemes) {
    for (const std::size_t tenths : {5, 8}) {
      const LshOptions options = settled({tenths / 10.0, 0.95, scheme});
      searches.push_back({options, 20, 2 * tenths});
      searches.push_back({options, 2000, 200 * tenths});
    }
  }
  const auto recall = measured_recall(AlignedKind::kFast, searches, kTrials);
  EXPECT_LT(recall[0], bound);
  for (std::size_t i = 1; i < searches.size(); ++i) {
    EXPECT_GE(recall[i], bound) << "search " << i;
  }
}

// MinHash's slots are independent, as the prediction assumes, so it must hold
// from both sides; and on the steep part of the curve, where a flaw shows most.
TEST(AccuracyLsh, PredictedRecallIsTheMeasuredOne) {
  constexpr int kTrials = 500;
  const std::vector<Search> searches = {
      {settled({.scheme = LshScheme::kBanding}), 20, 14},
      {settled({.scheme = LshScheme::kSampled}), 20, 14}};
  const auto recall = measured_recall(AlignedKind::kMinHash, searches, kTrials);
  for (std::size_t i = 0; i < searches.size(); ++i) {
    const double predicted = LshPlan({}, searches[i].options).recall(0.7);
    EXPECT_NEAR(recall[i], predicted,
                3.5 * std::sqrt(predicted * (1 - predicted) / kTrials));
  }
}

}  // namespace
}  // namespace tabsketch::lsh_plan_test
