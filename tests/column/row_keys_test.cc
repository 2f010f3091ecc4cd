#include "tabsketch/row_keys.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "reference/row_keys.h"
#include "tabsketch/aes_cmac.h"
#include "tests/column/columns.h"
#include "tests/helpers.h"

namespace tabsketch::test {
namespace {

TEST(RowKeys, EqualTheReferenceOnEveryVariant) {
  const Rows rows(1100, 3);
  const std::vector<KnownColumn> known = rows.columns(AesCmac64(7));
  const reference::RowKey row_key(7);
  for (const std::size_t width : {1, 2, 14}) {
    std::vector<Column> columns;
    std::vector<std::vector<std::optional<std::uint64_t>>> table(rows.size);
    for (const KnownColumn& one : std::span(known).last(width)) {
      columns.push_back(one.column);
      for (std::size_t i = 0; i < rows.size; ++i)
        table[i].push_back(one.keys[i]);
    }
    ColumnKeys expected(rows.size);
    std::ranges::transform(table, expected.begin(), row_key);
    on_each_variant([&] { EXPECT_EQ(row_keys(columns, 7), expected); });
  }
}

TEST(RowKeys, DependOnOrderGapsWidthAndSeed) {
  const std::vector<int> a = {0, 0, 1, 0, 0, 0};
  const std::vector<double> b = {0, 1, 0, 0, 0, 0};
  const std::uint8_t a_bits[] = {0b010111};
  const std::uint8_t b_bits[] = {0b001111};
  const Column x = Column(a).with_validity(a_bits);
  const Column y = Column(b).with_validity(b_bits);
  std::set<std::uint64_t> keys;
  for (const ColumnKeys& some :
       {row_keys({x, y}), row_keys({x, y}, 1), row_keys({x, y, a})}) {
    keys.insert(some.begin(), some.end());
  }
  EXPECT_EQ(keys.size(), 18U);
  EXPECT_EQ(row_keys({a, b})[1], row_keys({b, a})[2]);
}

TEST(RowKeys, NeedColumnsOfOneLength) {
  const std::vector<int> two(2);
  const std::vector<int> three(3);
  EXPECT_TRUE(throws_with("column 1 has length 3", [&] {
    row_keys({two, three});
  }));
  EXPECT_TRUE(throws_with("needs a column",
                          [] { row_keys(std::span<const Column>()); }));
  EXPECT_EQ(row_keys({Column()}), ColumnKeys{});
}

}  // namespace
}  // namespace tabsketch::test
