// Arrays made by hand, so that the sanitizers see each layout, and damage that
// no library would export. The Python tests read pyarrow's and Polars' own.

#include <gtest/gtest.h>

#include <cstring>
#include <vector>

#include "tabsketch/arrow_abi.h"
#include "tabsketch/column.h"
#include "tests/column/columns.h"
#include "tests/helpers.h"

namespace tabsketch::test {
namespace {

struct HandMadeArray {
  HandMadeArray(const char* format, std::int64_t length,
                std::vector<const void*> its_buffers,
                const std::vector<HandMadeArray*>& children = {})
      : buffers(std::move(its_buffers)) {
    for (HandMadeArray* const child : children) {
      schemas.push_back(&child->schema);
      arrays.push_back(&child->array);
    }
    schema.format = format;
    schema.n_children = array.n_children = std::ssize(children);
    schema.children = schemas.data();
    schema.release = [](ArrowSchema* /*self*/) {};
    array.length = length;
    array.null_count = -1;
    array.n_buffers = std::ssize(buffers);
    array.buffers = buffers.data();
    array.children = arrays.data();
    array.release = [](ArrowArray* /*self*/) {};
  }

  void index_into(HandMadeArray& values) {
    schema.dictionary = &values.schema;
    array.dictionary = &values.array;
  }

  Column column() const { return {schema, array}; }

  std::vector<const void*> buffers;
  std::vector<ArrowSchema*> schemas;
  std::vector<ArrowArray*> arrays;
  ArrowSchema schema{};
  ArrowArray array{};
};

// Row 1 is missing.
constexpr std::uint8_t kAllButSecond[] = {0xFD};
constexpr std::int32_t kTens[] = {10, 99, 30};

TEST(ArrowColumn, RunsDictionariesAndRecordsNest) {
  HandMadeArray dates("tdD", 3, {kAllButSecond, kTens});
  const std::int16_t ends[] = {2, 3, 6};
  HandMadeArray run_ends("s", 3, {nullptr, ends});
  HandMadeArray runs("+r", 5, {}, {&run_ends, &dates});
  runs.array.offset = 1;
  EXPECT_TRUE(runs.column().may_have_missing());
  EXPECT_EQ(keys_of(runs.column()), (ColumnKeys{10, 0, 30, 30, 30}));

  const std::int8_t indices[] = {4, -100, 0, 1, 2};
  HandMadeArray dictionary("c", 5, {kAllButSecond, indices});
  dictionary.index_into(runs);
  EXPECT_EQ(keys_of(dictionary.column()), (ColumnKeys{30, 0, 10, 0, 30}));

  HandMadeArray record("+s", 3, {nullptr}, {&dictionary});
  record.array.offset = 2;
  EXPECT_EQ(keys_of(record.column().slice(1, 2)), (ColumnKeys{0, 30}));

  runs.array.length = 6;
  EXPECT_TRUE(throws_with("outside", [&] { keys_of(runs.column()); }));
  record.array.length = 4;
  EXPECT_TRUE(
      throws_with("outside its field", [&] { keys_of(record.column()); }));
  dictionary.array.null_count = 0;
  EXPECT_TRUE(throws_with("outside its dictionary",
                          [&] { keys_of(dictionary.column()); }));
}

TEST(ArrowColumn, EmptyArraysNeedNoBuffers) {
  HandMadeArray strings("u", 0, {nullptr, nullptr, nullptr});
  EXPECT_EQ(keys_of(strings.column()), ColumnKeys{});
  const std::uint8_t none[] = {0};
  HandMadeArray dictionary("i", 3, {none, kTens});
  dictionary.index_into(strings);
  EXPECT_EQ(keys_of(dictionary.column()), ColumnKeys(3));
  EXPECT_EQ(keys_of(HandMadeArray("n", 2, {}).column()), ColumnKeys(2));
  EXPECT_EQ(keys_of(HandMadeArray("b", 3, {nullptr, kAllButSecond}).column()),
            (ColumnKeys{1, 0, 1}));
}

TEST(ArrowColumn, TheViewOfAMissingStringIsNotRead) {
  const char* const text = "..more than twelve bytes";
  std::uint32_t views[] = {2, 0, 0, 0, 99, 0, 7, 1 << 30, 22, 0, 0, 2};
  std::memcpy(&views[1], "ab", sizeof "ab");
  const std::int64_t sizes[] = {24};
  HandMadeArray strings("vu", 3, {kAllButSecond, views, text, sizes});
  std::vector<std::string_view> read(3);
  strings.column().strings(read);
  EXPECT_EQ(read, (std::vector<std::string_view>{"ab", "", text + 2}));
  strings.array.null_count = 0;
  EXPECT_TRUE(
      throws_with("outside its buffers", [&] { keys_of(strings.column()); }));
}

TEST(ArrowColumn, ListsGiveTheirItems) {
  HandMadeArray items("i", 3, {nullptr, kTens});
  const std::int32_t offsets[] = {0, 1, 2, 3, 9};
  const HandMadeArray lists("+l", 4, {kAllButSecond, offsets}, {&items});
  using Range = std::pair<std::size_t, std::size_t>;
  EXPECT_EQ(lists.column().list(1), Range(0, 0));
  EXPECT_EQ(lists.column().list(2), Range(2, 3));
  EXPECT_EQ(keys_of(lists.column().items()), keys_of(kTens));
  EXPECT_TRUE(
      throws_with("outside its items", [&] { lists.column().list(3); }));
  EXPECT_TRUE(
      throws_with("a list has no key", [&] { keys_of(lists.column()); }));
}

TEST(ArrowColumn, WhatCannotBeReadIsNamed) {
  HandMadeArray decimals("d:9,2", 0, {nullptr, nullptr});
  HandMadeArray numbers("i", 3, {nullptr, kTens});
  const auto refuses = [](const char* words, const HandMadeArray& array) {
    return throws_with(words, [&] { array.column(); });
  };
  EXPECT_TRUE(refuses("decimals of the format 'd:9,2'", decimals));
  EXPECT_TRUE(refuses("decimals", {"+l", 0, {nullptr, nullptr}, {&decimals}}));
  EXPECT_TRUE(refuses("records of 2 fields",
                      {"+s", 3, {nullptr}, {&numbers, &numbers}}));
  EXPECT_TRUE(refuses("'w:x'", {"w:x", 0, {nullptr, nullptr}}));
  EXPECT_TRUE(refuses("does not fit its schema", {"u", 3, {nullptr, kTens}}));
  numbers.array.release = nullptr;
  EXPECT_TRUE(refuses("released", numbers));
}

}  // namespace
}  // namespace tabsketch::test
