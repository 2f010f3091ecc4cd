// What every sketcher promises: streams, batches, merges and errors.

#include <algorithm>
#include <random>
#include <span>

#include "reference/bottom_k.h"
#include "reference/hyperloglog.h"
#include "reference/oph.h"
#include "reference/pcsa.h"
#include "reference/tabulation.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

// Keys with repeats, of a random number from 0 to past two filter blocks.
Keys some_keys(std::mt19937_64& random) {
  Keys keys = random_keys(random() % (random() % 2 == 0 ? 40 : 2500), random());
  for (std::uint64_t& key : keys) key %= 3000;
  return keys;
}

template <class Sketcher>
class EverySketcher : public testing::Test {
 protected:
  const Sketcher sketcher_{{.size = 32, .seed = 5}};
  std::mt19937_64 random_{1};
};

using AllSketchers =
    testing::Types<OphSketcher, BottomKSketcher, HyperLogLogSketcher,
                   PcsaSketcher, RaritySketcher, WindowSketcher,
                   EntropySketcher>;
TYPED_TEST_SUITE(EverySketcher, AllSketchers, );

TYPED_TEST(EverySketcher, StreamsOfAnyPiecesGiveTheSketchOfTheWhole) {
  for (int trial = 0; trial < 10; ++trial) {
    const Keys keys = some_keys(this->random_);
    const std::vector<std::uint32_t> narrow(keys.begin(), keys.end());
    auto stream = this->sketcher_.stream();
    for (std::size_t at = 0, count = 0; at < keys.size(); at += count) {
      count = std::min(keys.size() - at, this->random_() % (trial * 300 + 9));
      switch (this->random_() % 3) {
        case 0:
          stream.add(std::span(keys).subspan(at, count));
          break;
        case 1:
          stream.add(std::span(narrow).subspan(at, count));
          break;
        default:
          for (std::size_t i = 0; i < count; ++i) stream.add(keys[at + i]);
      }
    }
    EXPECT_EQ(stream.sketch(), this->sketcher_.sketch(keys));
    EXPECT_EQ(stream.sketch(), this->sketcher_.sketch(narrow));
  }
}

TYPED_TEST(EverySketcher, SavingMidwayOrCopyingChangesNothing) {
  const Keys first = interval(0, 1500);
  const Keys second = interval(1000, 2100);
  auto stream = this->sketcher_.stream();
  stream.add(first);
  auto loaded = this->sketcher_.stream(
      from_bytes<typename TypeParam::Sketch>(to_bytes(stream.sketch())));
  auto copy = this->sketcher_.stream();
  copy = stream;
  loaded.add(second);
  copy.add(second);
  const auto whole = this->sketcher_.sketch(joined(first, second));
  EXPECT_EQ(to_bytes(loaded.sketch()), to_bytes(whole));
  EXPECT_EQ(copy.sketch(), whole);
  EXPECT_EQ(stream.sketch(), this->sketcher_.sketch(first));
}

TYPED_TEST(EverySketcher, BatchesEqualSingleCallsOnAnyThreads) {
  Keys keys;
  Keys offsets = {0, 0};
  while (keys.size() < 40000) {
    keys = joined(keys, some_keys(this->random_));
    offsets.push_back(keys.size());
  }
  const auto batch = this->sketcher_.sketch_batch(keys, offsets, 3);
  ASSERT_EQ(batch.size(), offsets.size() - 1);
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const auto set =
        std::span(keys).subspan(offsets[i], offsets[i + 1] - offsets[i]);
    EXPECT_EQ(batch[i], this->sketcher_.sketch(set));
    EXPECT_EQ(batch[i].empty(), set.empty());
  }
}

TYPED_TEST(EverySketcher, NamesWhatIsWrong) {
  const Keys keys = {1, 2, 3};
  const TypeParam& sketcher = this->sketcher_;
  EXPECT_TRUE(throws_with("size is 0", [] { TypeParam({0}); }));
  EXPECT_TRUE(throws_with("size is", [] { TypeParam({1U << 25}); }));
  EXPECT_TRUE(throws_with("decrease", [&] {
    sketcher.sketch_batch(keys, Keys{2, 1});
  }));
  EXPECT_TRUE(throws_with("overrun", [&] {
    sketcher.sketch_batch(keys, Keys{0, 4});
  }));
  EXPECT_TRUE(throws_with<UnlikeSketches>("seed: 5 and 6", [&] {
    sketcher.stream(typename TypeParam::Sketch({.size = 32, .seed = 6}));
  }));
}

template <class Sketcher>
class EverySetSketcher : public EverySketcher<Sketcher> {};

using SetSketchers = testing::Types<OphSketcher, BottomKSketcher,
                                    HyperLogLogSketcher, PcsaSketcher>;
TYPED_TEST_SUITE(EverySetSketcher, SetSketchers, );

TYPED_TEST(EverySetSketcher, MergeIsTheUnion) {
  const TypeParam& sketcher = this->sketcher_;
  for (int trial = 0; trial < 40; ++trial) {
    const Keys x = some_keys(this->random_);
    const Keys y = some_keys(this->random_);
    const auto a = sketcher.sketch(x);
    const auto b = sketcher.sketch(y);
    const auto c = sketcher.sketch(some_keys(this->random_));
    EXPECT_EQ(merge(a, b), sketcher.sketch(joined(y, x)));
    EXPECT_EQ(merge(a, b), merge(b, a));
    EXPECT_EQ(merge(merge(a, b), c), merge(a, merge(b, c)));
    EXPECT_EQ(merge(a, a), a);
    EXPECT_EQ(merge(a, sketcher.sketch(Keys{})), a);
  }
}

TYPED_TEST(EverySetSketcher, ReadyMadeHashesGiveTheSameEntriesButDoNotMix) {
  const Keys keys = interval(0, 5000);
  Keys hashes(keys.size());
  MixedTabulation64(5)(keys, hashes);
  const TypeParam ready(
      {.size = 32, .seed = 5, .hash = HashFamily::kReadyMade});
  const auto a = this->sketcher_.sketch(keys);
  const auto b = ready.sketch(hashes);
  EXPECT_EQ(copy_of(a.entries()), copy_of(b.entries()));
  EXPECT_TRUE(throws_with<UnlikeSketches>("mixed-tabulation and ready-made",
                                          [&] { merge(a, b); }));

  const std::vector<std::uint32_t> narrow = {1};
  auto stream = ready.stream();
  EXPECT_TRUE(throws_with("64 bits", [&] { ready.sketch(narrow); }));
  EXPECT_TRUE(throws_with("64 bits", [&] { stream.add(narrow); }));
  EXPECT_TRUE(stream.sketch().empty());
}

// The longest sets take the filter's limit from all keys down to a few.
template <class Sketcher, class Reference>
void expect_equals_reference(const Reference& entries_of) {
  const reference::MixedTabulation hash(5, 64);
  for (const Keys& keys :
       {Keys{0}, Keys{~std::uint64_t{0}}, Keys(1100, 7), random_keys(1023, 1),
        random_keys(1025, 2, 32), cube(8, 4), cube(3, 8), interval(0, 20000),
        random_keys(20000, 3), random_keys(20000, 4, 11)}) {
    Keys hashes = keys;
    for (std::uint64_t& key : hashes) key = hash(key);
    const std::vector<std::uint32_t> narrow(keys.begin(), keys.end());
    for (const std::size_t size : {16, 2048}) {
      SCOPED_TRACE(testing::Message() << keys.size() << " keys, size " << size);
      const Sketcher sketcher({.size = size, .seed = 5});
      const auto expected = entries_of(hashes, size);
      test::on_each_variant([&] {
        EXPECT_EQ(copy_of(sketcher.sketch(keys).entries()), expected);
        if (!std::ranges::equal(narrow, keys)) return;
        EXPECT_EQ(copy_of(sketcher.sketch(narrow).entries()), expected);
      });
    }
  }
}

TEST(SetSketchers, EqualTheirReferencesOnEveryVariant) {
  expect_equals_reference<OphSketcher>(reference::oph);
  expect_equals_reference<BottomKSketcher>(reference::bottom_k);
  expect_equals_reference<HyperLogLogSketcher>(reference::hyperloglog);
  expect_equals_reference<PcsaSketcher>(reference::pcsa);
}

template <class Sketcher>
class EveryRowSketcher : public EverySketcher<Sketcher> {};

using RowSketchers =
    testing::Types<OphSketcher, HyperLogLogSketcher, PcsaSketcher>;
TYPED_TEST_SUITE(EveryRowSketcher, RowSketchers, );

TYPED_TEST(EveryRowSketcher, WritesRowsOverWhateverTheBufferHeld) {
  using Row = std::vector<typename TypeParam::Entry>;
  const TypeParam& sketcher = this->sketcher_;
  const Keys keys = interval(0, 3000);
  const Keys offsets = {0, 3, 3, 3000};
  Row expected;
  for (const auto& sketch : sketcher.sketch_batch(keys, offsets)) {
    expected.insert(expected.end(), sketch.entries().begin(),
                    sketch.entries().end());
  }
  Row rows(96, 9);
  EXPECT_TRUE(throws_with("length 96", [&] { sketcher.sketch(keys, rows); }));
  EXPECT_TRUE(throws_with("length 96", [&] {
    sketcher.sketch_batch(keys, Keys{0, 1}, rows);
  }));
  EXPECT_EQ(rows, Row(96, 9));
  sketcher.sketch_batch(keys, offsets, rows, 2);
  EXPECT_EQ(rows, expected);

  Row row(32, 9);
  sketcher.sketch(std::vector<std::uint32_t>{0, 1, 2}, row);
  EXPECT_EQ(row, Row(expected.begin(), expected.begin() + 32));
}

}  // namespace
}  // namespace tabsketch::set_tests
