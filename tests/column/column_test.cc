#include "tabsketch/column.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "tabsketch/tabsketch.h"
#include "tests/column/columns.h"
#include "tests/helpers.h"

namespace tabsketch::test {
namespace {

static_assert(std::is_trivially_copyable_v<Column>);
static_assert(!std::is_constructible_v<Column, std::string>);
static_assert(!std::is_constructible_v<Column, decltype("text")>);
static_assert(!std::is_constructible_v<Column, std::vector<long double>>);

TEST(Column, AFloatHasTheKeyOfAnEqualIntegerOrElseItsBits) {
  EXPECT_EQ(float_key(-0.0), 0U);
  EXPECT_EQ(float_key(7), 7U);
  EXPECT_EQ(float_key(-1), UINT64_MAX);
  EXPECT_EQ(float_key(-0x1p63), 1ULL << 63);
  EXPECT_EQ(float_key(0x1p63), 1ULL << 63);
  EXPECT_EQ(float_key(0x1p64 - 2048), UINT64_MAX - 2047);
  const double infinity = std::numeric_limits<double>::infinity();
  for (const double other :
       {0.5, -1.5, 5e-324, 0x1p64, -0x1p63 - 2048, infinity, -infinity}) {
    EXPECT_EQ(float_key(other), std::bit_cast<std::uint64_t>(other));
  }
  for (const std::uint64_t nan :
       {UINT64_MAX, std::uint64_t{0x7FF0000000000001}}) {
    EXPECT_EQ(float_key(std::bit_cast<double>(nan)), 0x7FF8000000000000U);
  }
}

template <class Number>
void expect_keys_of_small_numbers() {
  std::vector<Number> numbers;
  ColumnKeys expected;
  for (int i = 0; i < 3000; ++i) {
    const std::int64_t value = i % 128 - (std::is_signed_v<Number> ? 64 : 0);
    numbers.push_back(static_cast<Number>(value));
    expected.push_back(value);
  }
  EXPECT_EQ(keys_of(numbers), expected);
  const FastSketcher sketcher;
  EXPECT_EQ(sketcher.sketch(numbers), sketcher.sketch(expected));
  auto stream = sketcher.stream();
  // NOLINTNEXTLINE(bugprone-signed-char-misuse): an int8 keeps its sign.
  for (const Number number : numbers) stream.add(number);
  stream.add(std::span(numbers));
  EXPECT_EQ(stream.sketch(), sketcher.sketch(expected));
}

TEST(Column, OneValueHasOneKeyAtEveryWidth) {
  [&]<class... Numbers>(Numbers...) {
    (expect_keys_of_small_numbers<Numbers>(), ...);
  }(std::int8_t{}, std::int16_t{}, 0, 0L, 0LL, std::uint8_t{}, std::uint16_t{},
    0U, 0UL, 0ULL, 0.F, 0.);
  const bool truths[] = {true, false};
  EXPECT_EQ(keys_of(truths), (ColumnKeys{1, 0}));
  const std::uint16_t halves[] = {0x3C00, 0xC000, 0x3800,
                                  0x0001, 0xFC00, 0x7E01};
  const double doubles[] = {1,
                            -2,
                            0.5,
                            0x1p-24,
                            -std::numeric_limits<double>::infinity(),
                            std::numeric_limits<double>::quiet_NaN()};
  EXPECT_EQ(keys_of({NumberType::kFloat16, halves, 6}), keys_of(doubles));
}

TEST(Column, OneFloatIsNotCutToAnInteger) {
  const ColumnKeys half = {float_key(0.5)};
  const RaritySketcher sketcher;
  auto stream = sketcher.stream();
  stream.add(0.5F);
  EXPECT_EQ(stream.sketch(), sketcher.sketch(half));
  EXPECT_EQ(Aes64(1)(0.5), Aes64(1)(half[0]));
  EXPECT_TRUE(throws_with("64-bit hash", [] { MultiplyShift32(1)(0.5); }));
  InvertibleBloomFilter filter;
  filter.insert(0.5);
  EXPECT_EQ(filter.list().inserted, half);
  filter.erase(0.5);
  EXPECT_TRUE(filter.empty());
}

TEST(Column, NumbersMayLieAtAnyStrideAndAlignment) {
  const std::int64_t values[] = {5, -6, 7};
  char bytes[1 + sizeof values];
  std::memcpy(bytes + 1, values, sizeof values);
  const RaritySketcher sketcher;
  EXPECT_EQ(sketcher.sketch(Column(NumberType::kInt64, bytes + 1, 3)),
            sketcher.sketch(values));
  EXPECT_EQ(keys_of({NumberType::kInt64, bytes + 17, 2, -16}),
            (ColumnKeys{7, 5}));
}

TEST(Column, EverySliceOfEveryLayoutHasTheKeysOfItsValues) {
  const Rows rows(2500, 1);
  std::mt19937 random(1);
  for (const HashFamily family : {HashFamily::kAes, HashFamily::kAesCmac}) {
    const StringHasher hasher(3, family);
    for (const auto& [column, keys] : rows.columns(hasher)) {
      const std::size_t first = random() % 20;
      const Column part =
          column.slice(first, column.size() - 30).slice(3, 2200);
      std::vector<std::uint8_t> present(part.size());
      part.presence(present);
      const ColumnKeys read = keys_of(part, hasher);
      for (std::size_t i = 0; i < part.size(); ++i) {
        ASSERT_EQ(present[i] != 0, keys[first + 3 + i].has_value()) << i;
        ASSERT_EQ(read[i], keys[first + 3 + i].value_or(0)) << i;
      }
    }
  }
}

template <class Sketcher>
void expect_sketches_of_present_keys(const Sketcher& sketcher,
                                     const Rows& rows) {
  const ColumnKeys offsets = {5, 5, 6, 40, 20000, 20100, rows.size - 1};
  for (const auto& [column, keys] : rows.columns(sketcher.string_hasher())) {
    const auto expected = [&sketcher, &all = keys](std::size_t begin,
                                                   std::size_t end) {
      ColumnKeys present;
      for (std::size_t i = begin; i < end; ++i) {
        if (const auto key = all[i]) present.push_back(*key);
      }
      return sketcher.sketch(present);
    };
    EXPECT_TRUE(sketcher.sketch(column) == expected(0, rows.size));
    EXPECT_TRUE(sketcher.sketch(column.slice(9, 99)) == expected(9, 108));
    auto stream = sketcher.stream();
    stream.add(column.slice(0, 10));
    stream.add(column.slice(10, 0));
    stream.add(column.slice(10, rows.size - 10));
    EXPECT_TRUE(stream.sketch() == expected(0, rows.size));
    const auto batch = sketcher.sketch_batch(column, offsets);
    ASSERT_EQ(batch.size(), offsets.size() - 1);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      EXPECT_TRUE(typename Sketcher::Sketch(batch[i]) ==
                  expected(offsets[i], offsets[i + 1]));
    }
    EXPECT_TRUE(sketcher.sketch_batch(column, offsets, 2) == batch);
    if constexpr (requires { batch.slots(); }) {
      typename Sketcher::Batch appended(sketcher.parameters());
      sketcher.append_sketches(column, offsets, appended);
      EXPECT_TRUE(appended == batch);
      std::vector<typename Sketcher::Entry> row(sketcher.size());
      sketcher.sketch(column.slice(5, 0), row);
      EXPECT_TRUE(std::ranges::equal(row, batch.slots().first(row.size())));
    }
  }
}

TEST(Column, ASketchIsThatOfTheKeysThatArePresent) {
  const Rows rows(40000, 2);
  expect_sketches_of_present_keys(
      FastSketcher({.seed = 4, .hash = HashFamily::kAesCmac}), rows);
  expect_sketches_of_present_keys(HyperLogLogSketcher({.seed = 5}), rows);
  expect_sketches_of_present_keys(RaritySketcher(), rows);
  expect_sketches_of_present_keys(WindowSketcher(), rows);
}

TEST(Column, TheOtherSketchersTakeOneToo) {
  const std::vector<std::string> words = {"one two", "three"};
  const ColumnKeys keys = keys_of(words);
  const std::vector<double> weights = {1.5, 2};
  const WeightedSketcher weighted;
  EXPECT_EQ(weighted.sketch(words, weights), weighted.sketch(keys, weights));
  const std::uint8_t second[] = {2};
  const Column gapped = Column(words).with_validity(second);
  EXPECT_TRUE(throws_with("row 0 of the keys",
                          [&] { weighted.sketch(gapped, weights); }));

  InvertibleBloomFilter filter;
  filter.insert(words);
  filter.erase(gapped);
  EXPECT_EQ(filter.list().inserted, ColumnKeys{keys[0]});

  const TextSketcher texts;
  const std::string_view views[] = {"", "three"};
  EXPECT_EQ(texts.sketch_batch(gapped), texts.sketch_batch(views));
  EXPECT_TRUE(throws_with("strings", [&] { texts.sketch_batch(keys); }));
}

template <class Hash>
void expect_hashes_of_columns(const Hash& hash) {
  using Key = typename Hash::key_type;
  const std::vector<Key> expected = {hash(Key{3}), hash(Key{900})};
  std::vector<Key> out(2);
  const std::int16_t shorts[] = {3, 900};
  const std::int32_t ints[] = {3, 900};
  const std::int64_t longs[] = {3, 900};
  const float floats[] = {3, 900};
  for (const Column& column :
       std::initializer_list<Column>{shorts, ints, longs, floats}) {
    out.assign(2, 0);
    hash(column, out);
    EXPECT_EQ(out, expected);
  }
  const std::uint8_t first[] = {1};
  const std::string_view words[] = {"a", "b"};
  EXPECT_TRUE(throws_with(
      "row 1", [&] { hash(Column(ints).with_validity(first), out); }));
  EXPECT_TRUE(throws_with("takes numbers", [&] { hash(words, out); }));
  EXPECT_TRUE(throws_with("length", [&] { hash(Column(), out); }));
}

TEST(Column, EveryHashTakesNumbers) {
  expect_hashes_of_columns(MixedTabulation64(1));
  expect_hashes_of_columns(SimpleTabulation32(1));
  expect_hashes_of_columns(MultiplyShift32(1));
  expect_hashes_of_columns(MultiplyAddShift64(1));
  expect_hashes_of_columns(CarterWegman64(1));
  expect_hashes_of_columns(Polynomial32(1));
  expect_hashes_of_columns(Aes64(1));
  const std::int32_t negative[] = {-1};
  std::uint32_t out[1];
  EXPECT_TRUE(
      throws_with("key -1", [&] { SimpleTabulation32(1)(negative, out); }));
}

TEST(Column, BadInputNamesTheCause) {
  const std::vector<std::int16_t> nine(9);
  const Column column = nine;
  const std::uint8_t bitmap[] = {255, 255};
  EXPECT_TRUE(throws_with("need 17", [&] { column.with_validity(bitmap, 8); }));
  EXPECT_TRUE(throws_with(
      "already", [&] { column.with_validity(bitmap).with_validity(bitmap); }));
  EXPECT_TRUE(throws_with("of 9 rows", [&] { column.slice(5, 5); }));
  EXPECT_TRUE(throws_with("lists", [&] { column.items(); }));
  const FastSketcher ready({.hash = HashFamily::kReadyMade});
  EXPECT_TRUE(throws_with("not 16", [&] { ready.sketch(column); }));
  EXPECT_TRUE(
      throws_with("not floats", [&] { ready.stream().add(std::vector{0.5}); }));
  const ColumnKeys overrun = {0, 10};
  EXPECT_TRUE(throws_with(
      "overrun", [&] { FastSketcher().sketch_batch(column, overrun); }));
  for (const std::vector<std::int32_t>& offsets :
       {std::vector{0, 4}, {2, 1}, {-1, 1}}) {
    const Column strings("abc", offsets);
    std::string_view view[1];
    EXPECT_TRUE(throws_with("offsets", [&] { keys_of(strings); }));
    EXPECT_TRUE(throws_with("offsets", [&] { strings.strings(view); }));
  }
}

}  // namespace
}  // namespace tabsketch::test
