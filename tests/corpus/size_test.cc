#include <gtest/gtest.h>

#include <cstdint>

#include "tabsketch/corpus/job.h"

namespace tabsketch::corpus {
namespace {

TEST(Size, TakesEverySpelling) {
  EXPECT_EQ(parse_size("0"), 0);
  EXPECT_EQ(parse_size("010"), 10);
  EXPECT_EQ(parse_size("0x1B"), 27);
  EXPECT_EQ(parse_size("0x10K"), 16 << 10);
  for (const char* text : {"512M", "512m", "512 MB", "512MiB", "512mib", "0.5G",
                           "0.50 gb", "524288K"}) {
    EXPECT_EQ(parse_size(text), 512 << 20) << text;
  }
  EXPECT_EQ(parse_size("2T"), std::uint64_t{2} << 40);
  EXPECT_EQ(parse_size("1.1K"), 1126);
  EXPECT_EQ(parse_size("7.9"), 7);
}

TEST(Size, SaturatesAndNeverWraps) {
  EXPECT_EQ(parse_size("16777215T"), UINT64_MAX << 40);
  for (const char* text :
       {"16777216T", "18446744073709551615", "18446744073709551616"}) {
    EXPECT_EQ(parse_size(text), UINT64_MAX) << text;
  }
}

TEST(Size, RefusesTheRest) {
  for (const char* text :
       {"", "M", "-1", "+1", " 1", "1.", ".5G", "1.G", "1,5G", "1e9", "1Gi",
        "1P", "1  G", "0x", "0x1.8K"}) {
    EXPECT_THROW(parse_size(text), InvalidArgument) << text;
  }
}

}  // namespace
}  // namespace tabsketch::corpus
