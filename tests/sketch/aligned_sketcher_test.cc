// MinHash and the fast sketch through the public API.

#include "tabsketch/aligned_sketcher.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "reference/fast_sketch.h"
#include "reference/minhash.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/minhash.h"
#include "tests/helpers.h"

namespace tabsketch {
namespace {

class Aligned : public testing::TestWithParam<AlignedKind> {
 protected:
  using Keys = std::vector<std::uint64_t>;
  using Slots = std::vector<std::uint32_t>;

  static Keys keys(std::size_t count) {
    return reference::Stream{.seed = 3}.words(count);
  }
  static AlignedSketcher make(std::size_t size = 100, std::uint64_t seed = 9) {
    return AlignedSketcher({GetParam(), size, seed});
  }
  static Slots expected(const Keys& set, std::size_t size) {
    return GetParam() == AlignedKind::kFast
               ? reference::FastSketch(9, size)(set)
               : reference::MinHash(9, size)(set);
  }
};

INSTANTIATE_TEST_SUITE_P(
    Kinds, Aligned, testing::Values(AlignedKind::kFast, AlignedKind::kMinHash),
    [](const auto& kind) { return std::string(name_of(kind.param)); });

// Large enough that most keys are dropped by their top bits, and that the top
// 16 bits of different keys tie.
TEST_P(Aligned, LargeSetsEqualTheReferenceOnEachVariant) {
  const Keys wide = keys(70001);
  const Slots narrow(wide.begin(), wide.end());
  for (const std::size_t size : {64, 37}) {
    const AlignedSketcher sketcher = make(size);
    const AlignedSketch of_wide(sketcher.parameters(), expected(wide, size));
    const AlignedSketch of_narrow(
        sketcher.parameters(), expected({narrow.begin(), narrow.end()}, size));
    test::on_each_variant([&] {
      EXPECT_EQ(sketcher.sketch(wide), of_wide);
      EXPECT_EQ(sketcher.sketch(narrow), of_narrow);
    });
  }
}

TEST_P(Aligned, OrderAndRepeatsDoNotMatter) {
  const AlignedSketcher sketcher = make();
  std::mt19937_64 random;
  for (const std::size_t distinct : {1, 3, 40, 700}) {
    const Keys set = keys(distinct);
    Keys copies;
    while (copies.size() < 9000) {
      copies.insert(copies.end(), set.begin(), set.end());
    }
    std::ranges::shuffle(copies, random);
    EXPECT_EQ(sketcher.sketch(copies), sketcher.sketch(set)) << distinct;
  }
}

TEST_P(Aligned, AStreamInAnyPiecesEqualsTheWhole) {
  const AlignedSketcher sketcher = make();
  const Keys all = keys(12000);
  std::mt19937_64 random;
  for (const std::size_t longest : {2, 50, 3000}) {
    AlignedStream stream = sketcher.stream();
    for (std::span rest(all); !rest.empty();) {
      const std::size_t length = std::min(rest.size(), random() % longest);
      if (length == 1) {
        stream.add(rest.front());
      } else {
        stream.add(rest.first(length));
      }
      rest = rest.subspan(length);
      if (random() % 100 == 0) stream = sketcher.stream(stream.sketch());
    }
    EXPECT_EQ(stream.sketch(), sketcher.sketch(all)) << longest;
  }
}

TEST_P(Aligned, MergeIsTheSketchOfTheUnion) {
  const AlignedSketcher sketcher = make();
  for (const std::size_t count : {0, 2, 9, 90, 3000}) {
    const Keys all = keys(count);
    const auto a = sketcher.sketch(std::span(all).first(count / 2));
    const auto b = sketcher.sketch(std::span(all).subspan(count / 3));
    EXPECT_EQ(merge(a, b), sketcher.sketch(all)) << count;
    EXPECT_EQ(merge(b, a), merge(a, merge(a, b))) << count;
  }
}

TEST_P(Aligned, ABatchEqualsSingleCallsOnAnyThreads) {
  const AlignedSketcher sketcher = make();
  std::mt19937_64 random;
  Keys offsets = {5, 5};
  while (offsets.size() < 600)
    offsets.push_back(offsets.back() + random() % 300);
  const Keys all = keys(offsets.back() + 5);
  const AlignedBatch rows = sketcher.sketch_batch(all, offsets);
  ASSERT_EQ(rows.size(), offsets.size() - 1);
  const AlignedSketch query = sketcher.sketch(std::span(all).first(900));
  const std::vector<double> similarities = jaccard(query, rows);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto set =
        std::span(all).subspan(offsets[i], offsets[i + 1] - offsets[i]);
    ASSERT_EQ(rows[i], sketcher.sketch(set)) << i;
    ASSERT_EQ(similarities[i], jaccard(query, rows[i]).value) << i;
  }
  EXPECT_GT(*std::ranges::max_element(similarities), 0);
  for (const std::size_t threads : {0, 2, 7}) {
    EXPECT_EQ(sketcher.sketch_batch(all, offsets, threads), rows) << threads;
  }
}

TEST_P(Aligned, EmptySets) {
  const AlignedSketcher sketcher = make();
  const AlignedSketch none = sketcher.sketch(Keys());
  const AlignedSketch some = sketcher.sketch(Keys{0});
  EXPECT_TRUE(none.empty());
  EXPECT_FALSE(some.empty());
  EXPECT_EQ(jaccard(none, none).low, 1);
  EXPECT_EQ(jaccard(none, some).high, 0);
  EXPECT_EQ(jaccard(none, sketcher.sketch_batch(Keys{0}, Keys{0, 0, 1})),
            (std::vector<double>{1, 0}));
}

TEST_P(Aligned, BadInputIsNamedAndChangesNothing) {
  using test::throws_with;
  const AlignedSketcher sketcher = make(4);
  const Keys three = keys(3);
  Slots out(8, 77);
  const auto batch = [&](const Keys& offsets) {
    return [&, offsets] { sketcher.sketch_batch(three, offsets, out); };
  };
  EXPECT_TRUE(throws_with("length 8", [&] { sketcher.sketch(three, out); }));
  EXPECT_TRUE(throws_with("length 8", batch({0, 3})));
  EXPECT_TRUE(throws_with("decrease at index 2", batch({0, 2, 1})));
  EXPECT_TRUE(throws_with("3 keys", batch({0, 2, 4})));
  EXPECT_TRUE(throws_with("offsets is empty", batch({})));
  EXPECT_EQ(out, Slots(8, 77));
  EXPECT_TRUE(throws_with("size", [] { return make(0); }));
  EXPECT_TRUE(throws_with("65537", [] { return make(65537); }));
}

TEST_P(Aligned, UnlikeSketchesNameTheDifference) {
  const AlignedSketch mine = make().sketch(keys(3));
  const auto other_kind = GetParam() == AlignedKind::kFast
                              ? AlignedKind::kMinHash
                              : AlignedKind::kFast;
  const auto check = [&](const char* what, const AlignedParameters& theirs) {
    const AlignedSketch other(theirs);
    using test::throws_with;
    EXPECT_TRUE(
        throws_with<UnlikeSketches>(what, [&] { jaccard(mine, other); }));
    EXPECT_TRUE(throws_with<UnlikeSketches>(what, [&] { merge(mine, other); }));
    EXPECT_TRUE(
        throws_with<UnlikeSketches>(what, [&] { make().stream(other); }));
  };
  check("kind", {other_kind, 100, 9});
  check("size", {GetParam(), 101, 9});
  check("seed", {GetParam(), 100, 10});
}

TEST(FastSketcher, TheLargestSizesEqualTheReference) {
  for (const std::size_t size : {65535, 65536}) {
    const FastSketcher sketcher({.size = size, .seed = 1});
    const reference::FastSketch expected(1, size);
    for (const std::size_t count : {2, 30000}) {
      const auto keys = reference::Stream{}.words(count);
      EXPECT_TRUE(
          std::ranges::equal(sketcher.sketch(keys).slots(), expected(keys)))
          << size << " slots, " << count << " keys";
    }
  }
}

TEST(AccuracyOfSlots, DisjointSetsOfAHundredMillionKeysDoNotLookSimilar) {
  const FastSketcher sketcher({.size = 1024});
  const auto sketch_from = [&](std::uint32_t first) {
    AlignedStream stream = sketcher.stream();
    std::vector<std::uint32_t> piece(100'000);
    for (std::uint32_t done = 0; done < 100'000'000; done += piece.size()) {
      std::iota(piece.begin(), piece.end(), first + done);
      stream.add(piece);
    }
    return stream.sketch();
  };
  // 0.02 slots are equal by chance; three are, once in 500,000 seeds.
  EXPECT_LT(jaccard(sketch_from(0), sketch_from(1U << 30)).value, 3.0 / 1024);
}

TEST(MinHasher, ASmallerSketchIsTheStartOfALargerOne) {
  const auto keys = reference::Stream{}.words(50);
  const AlignedSketch small = MinHasher({.size = 70}).sketch(keys);
  const AlignedSketch large = MinHasher({.size = 200}).sketch(keys);
  EXPECT_TRUE(std::ranges::equal(small.slots(), large.slots().first(70)));
}

}  // namespace
}  // namespace tabsketch
