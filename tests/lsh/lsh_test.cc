#include "tabsketch/lsh.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <functional>
#include <iterator>
#include <numeric>
#include <thread>
#include <vector>

#include "src/store/stored_format.h"
#include "tabsketch/error.h"
#include "tabsketch/fast_sketch.h"
#include "tests/lsh/similar_sets.h"

namespace tabsketch::lsh_test {
namespace {

using similar_sets::families;
using similar_sets::sketch_of_range;
using Bytes = std::vector<std::uint8_t>;

// Indexes every `step`th row from `first`, under its row number.
LshIndex index_of(const AlignedBatch& batch, const LshOptions& options = {},
                  std::size_t first = 0, std::size_t step = 1) {
  LshIndex index(batch.parameters(), options);
  for (std::size_t i = first; i < batch.size(); i += step) {
    index.insert(i, batch[i]);
  }
  return index;
}

TEST(Lsh, SearchesEqualBruteForceOverBandKeys) {
  const AlignedBatch batch = families(FastSketcher({.seed = 1}), 200);
  for (const LshScheme scheme : {LshScheme::kBanding, LshScheme::kSampled}) {
    const LshIndex index = index_of(batch, {.scheme = scheme});
    const std::size_t bands = index.plan().bands();
    const std::vector<std::uint64_t> keys = index.plan().band_keys(batch);
    std::vector<SimilarPair> pairs;
    for (std::size_t a = 0; a < batch.size(); ++a) {
      std::vector<Match> expected;
      for (std::size_t b = 0; b < batch.size() && !batch[a].empty(); ++b) {
        if (std::equal(&keys[a * bands], &keys[a * bands] + bands,
                       &keys[b * bands], std::not_equal_to())) {
          continue;
        }
        const double estimate = jaccard(batch[a], batch[b]).value;
        expected.push_back({b, estimate});
        if (a < b && estimate >= 0.8) pairs.push_back({a, b, estimate});
      }
      std::stable_sort(expected.begin(), expected.end(),
                       [](auto x, auto y) { return x.jaccard > y.jaccard; });
      ASSERT_EQ(index.candidates(batch[a]), expected);
      std::vector<Match> best = expected;
      best.resize(std::min<std::size_t>(3, best.size()));
      ASSERT_EQ(index.top_k(batch[a], 3), best);
      std::erase_if(expected, [](Match m) { return m.jaccard < 0.8; });
      ASSERT_EQ(index.query(batch[a]), expected);
    }
    EXPECT_GT(pairs.size(), 100);
    EXPECT_EQ(index.pairs(), pairs);
    EXPECT_EQ(index.pairs(3), pairs);
    EXPECT_THROW(index.pairs(2, [] { throw Error("stop"); }), Error);
  }
}

TEST(Lsh, RemovingLeavesTheIndexOfTheRest) {
  const AlignedBatch batch = families(FastSketcher(), 300);
  // Taking one in two leaves removed rows behind; taking four in five compacts.
  for (const std::size_t step : {2, 5}) {
    LshIndex index = index_of(batch);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      ASSERT_TRUE(i % step == 0 || index.remove(i));
    }
    EXPECT_FALSE(index.remove(1));
    EXPECT_THROW(index.sketch(1), InvalidArgument);
    const LshIndex rest = index_of(batch, {}, 0, step);
    EXPECT_TRUE(index == rest);
    EXPECT_EQ(index.pairs(), rest.pairs());
    EXPECT_EQ(index.to_bytes(), rest.to_bytes());
    index.insert(1, batch[3]);
    EXPECT_TRUE(index.sketch(1) == batch[3]);
    EXPECT_FALSE(index == rest);
  }
}

TEST(Lsh, BatchesMergesAndReloadsGiveTheSameBytes) {
  const AlignedBatch batch = families(FastSketcher({.seed = 2}), 100);
  const LshOptions options{.threshold = 0.7, .scheme = LshScheme::kSampled};
  const Bytes whole = index_of(batch, options).to_bytes();

  LshIndex at_once(batch.parameters(), options);
  std::vector<std::uint64_t> ids(batch.size());
  std::iota(ids.begin(), ids.end(), 0);
  at_once.insert(ids, batch);
  EXPECT_EQ(at_once.to_bytes(), whole);

  for (const std::size_t first : {0, 1}) {
    LshIndex index =
        LshIndex::from_bytes(index_of(batch, options, first, 2).to_bytes());
    index.merge(index_of(batch, options, 1 - first, 2));
    index.merge(index);
    EXPECT_EQ(index.to_bytes(), whole);
    EXPECT_EQ(index.pairs(), at_once.pairs());
  }
}

TEST(Lsh, ErrorsChangeNothing) {
  const AlignedBatch batch = families(FastSketcher(), 3);
  LshIndex index = index_of(batch);
  const LshIndex before = index;
  using Ids = std::vector<std::uint64_t>;
  EXPECT_THROW(index.insert(2, batch[0]), InvalidArgument);
  EXPECT_THROW(index.insert(9, AlignedSketch({.seed = 1})), UnlikeSketches);
  EXPECT_THROW(index.insert(Ids{7, 8, 2}, batch), InvalidArgument);
  EXPECT_THROW(index.insert(Ids{7, 8, 7}, batch), InvalidArgument);
  EXPECT_THROW(index.insert(Ids{7, 8}, batch), InvalidArgument);
  EXPECT_THROW(index.query(AlignedSketch({.size = 64})), UnlikeSketches);
  EXPECT_THROW(index.merge(index_of(batch, {.threshold = 0.5})),
               UnlikeSketches);
  LshIndex clashing(index.plan());
  clashing.insert(9, batch[0]);
  clashing.insert(0, AlignedSketch());
  EXPECT_THROW(index.merge(clashing), InvalidArgument);
  EXPECT_TRUE(index == before);
}

TEST(Lsh, QueryAnyFindsANearDocumentAmongCrowdsOfFarOnes) {
  const FastSketcher sketcher;
  LshIndex index(sketcher.parameters());
  const AlignedSketch query = sketch_of_range(sketcher, 0, 1000);
  const AlignedSketch far = sketch_of_range(sketcher, 400, 1000);  // J = 0.43
  for (std::uint64_t id = 1; id <= 500; ++id) index.insert(id, far);
  EXPECT_FALSE(index.query_any(query, 0.5));
  index.insert(0, sketch_of_range(sketcher, 30, 1000));  // J = 0.94
  for (std::uint64_t id = 501; id <= 999; ++id) index.insert(id, far);
  EXPECT_EQ(index.query_any(query, 0.5), index.query(query).at(0));
  EXPECT_THROW(index.query_any(query, 0.8), InvalidArgument);
}

TEST(Lsh, SeparateFollowsFigureThree) {
  const FastSketcher sketcher({.size = 4096});
  const AlignedSketch a = sketch_of_range(sketcher, 0, 9000);
  // With gamma = 0.5 and delta = 0.3, r must be 8 / 0.027 or more.
  EXPECT_TRUE(separate(a, sketch_of_range(sketcher, 1000, 9000), 0.5, 300));
  EXPECT_FALSE(separate(a, sketch_of_range(sketcher, 6000, 9000), 0.5, 300));
  // Equal sketches lead by i / 2, which passes i^(2/3) only beyond i = 8.
  EXPECT_FALSE(separate(a, a, 0.5, 8));
  EXPECT_TRUE(separate(a, a, 0.5, 9));
  EXPECT_THROW(separate(a, a, 1.5, 9), InvalidArgument);
  EXPECT_THROW(separate(a, a, 0.5, 4097), InvalidArgument);
  EXPECT_THROW(separate(a, AlignedSketch(), 0.5, 9), UnlikeSketches);
}

TEST(Lsh, HoldsUnderOneKiBPerDocumentAtEverySize) {
  const FastSketcher sketcher;
  LshIndex index(sketcher.parameters());
  for (std::uint64_t id = 0; id < 5000; ++id) {
    index.insert(id, sketch_of_range(sketcher, id * 100, 100));
    if (id < 500) continue;
    ASSERT_LE(index.memory_usage(), 1024 * index.size());
  }
  EXPECT_GE(index.memory_usage(), 700 * index.size());
}

TEST(Lsh, QueriesFromManyThreadsAgree) {
  const AlignedBatch batch = families(FastSketcher(), 200);
  const LshIndex index = index_of(batch);
  std::vector<std::vector<std::vector<Match>>> results(4);
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (auto& result : results) {
    threads.emplace_back([&] {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        result.push_back(index.query(batch[i]));
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (const auto& result : results) EXPECT_EQ(result, results[0]);
}

LshIndex fixture_index() {
  const AlignedParameters parameters{.size = 16, .seed = 42};
  LshIndex index(parameters, {.threshold = 0.5});
  for (const std::uint32_t id : {7, 3}) {
    std::vector<std::uint32_t> slots(parameters.size);
    std::iota(slots.begin(), slots.end(), 0x01020300 + id);
    index.insert(id, AlignedView(parameters, slots));
  }
  index.insert(UINT64_MAX, AlignedSketch(parameters));
  index.set_metadata("fixture");
  return index;
}

TEST(Lsh, OpensItsFixture) {
  std::ifstream file(TABSKETCH_SOURCE_DIR "/tests/fixtures/lsh-index.tsk",
                     std::ios::binary);
  const Bytes bytes(std::istreambuf_iterator<char>(file), {});
  EXPECT_TRUE(LshIndex::from_bytes(bytes) == fixture_index());
  EXPECT_EQ(fixture_index().to_bytes(), bytes);
}

TEST(Lsh, DamagedBytesAreRefused) {
  const Bytes good = fixture_index().to_bytes();
  for (std::size_t at = 0; at < good.size(); ++at) {
    EXPECT_THROW(LshIndex::from_bytes(std::span(good).first(at)), FormatError);
    for (const std::uint8_t flip : {0x01, 0xFF}) {
      Bytes bad = good;
      bad[at] ^= flip;
      EXPECT_THROW(LshIndex::from_bytes(bad), FormatError);
      // Behind a right checksum, it is refused or is some other valid index.
      internal::seal(bad);
      try {
        EXPECT_EQ(LshIndex::from_bytes(bad).to_bytes(), bad) << at;
      } catch (const FormatError&) {
      }
    }
  }
}

}  // namespace
}  // namespace tabsketch::lsh_test
