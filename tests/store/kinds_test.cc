#include "src/store/kinds.h"

#include <gtest/gtest.h>

#include <fstream>
#include <iterator>
#include <set>
#include <vector>

#include "tests/helpers.h"

namespace tabsketch {
namespace {

TEST(Kinds, AreNumberedInOrderAndNamedApart) {
  int number = 0;
  std::set<std::string_view> names;
  internal::for_each_kind([&](const internal::KindFacts& kind) {
    EXPECT_EQ(static_cast<int>(kind.number), ++number);
    EXPECT_TRUE(names.insert(kind.name).second) << kind.name;
  });
}

TEST(Kinds, AnIndexOnDiskIsNotCalledDamaged) {
  std::ifstream file(TABSKETCH_SOURCE_DIR
                     "/tests/fixtures/lsh-index-on-disk.tsk",
                     std::ios::binary);
  const std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(file),
                                        {});
  EXPECT_TRUE(test::throws_with<FormatError>("open it with DiskIndex",
                                             [&] { load_sketch(bytes); }));
}

}  // namespace
}  // namespace tabsketch
