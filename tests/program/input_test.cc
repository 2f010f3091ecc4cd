// The program's arguments and forms of input, through compare and count.

#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/cpu.h"
#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

using ProgramInput = ProgramTest;

TEST_F(ProgramInput, CompareEstimatesWithEverySketch) {
  write("a", words(0, 3004));
  write("b", words(1000, 3004));  // 2,000 of 4,000 shingles.
  for (const std::string kind : {"fast", "minhash", "oph", "bottomk"}) {
    const Outcome outcome =
        run("compare a b --json --size 1024 --sketch " + kind);
    EXPECT_NEAR(outcome.number("jaccard"), 0.5, 4 * 0.5 / 32) << kind;
    EXPECT_LT(outcome.number("low"), outcome.number("jaccard"));
    EXPECT_GT(outcome.number("high"), outcome.number("jaccard"));
  }
  const std::string expected = run("compare a b").out;
  EXPECT_EQ(run("compare a - < b").out, expected);
  EXPECT_EQ(succeed("gzip < a | tabsketch compare /dev/stdin b").out, expected);
}

TEST_F(ProgramInput, VersionsOfALicenceCompareAlikeOnEveryTarget) {
  const std::string enter = "cd /usr/share/common-licenses && ";
  if (shell(enter + "ls GFDL-1.2 GFDL-1.3 GPL-1 GPL-2").status != 0) {
    GTEST_SKIP() << "needs the licence texts of Debian's base-files";
  }
  for (const auto& [files, similarity] :
       {std::pair{"GFDL-1.2 GFDL-1.3", 0.85}, {"GPL-1 GPL-2", 0.46}}) {
    const std::string compare =
        std::string(" tabsketch compare --json ").append(files);
    // A bottom-k sketch that holds the whole union is exact.
    const double exact =
        succeed(enter + compare + " --sketch bottomk --size 8192")
            .number("jaccard");
    EXPECT_NEAR(exact, similarity, 0.005);
    const std::string estimate = compare + " --size 1024";
    const Outcome best = succeed(enter + estimate);
    EXPECT_NEAR(best.number("jaccard"), exact,
                3.5 * std::sqrt(exact * (1 - exact) / 1024));
    for (const std::string& target : usable_targets()) {
      std::string forced = enter + "TABSKETCH_TARGET=";
      EXPECT_EQ(succeed(forced.append(target).append(estimate)).out, best.out);
    }
  }
}

TEST_F(ProgramInput, GzipMayBeJoinedOrPaddedButNotDamaged) {
  write("a", words(0, 90000));
  succeed(
      "head -c 99999 a | gzip > a.gz && gzip < /dev/null >> a.gz && "
      "tail -c +100000 a | gzip >> a.gz && head -c 9 /dev/zero >> a.gz");
  EXPECT_TRUE(run("sketch a.gz --sketch hll -o -").out ==
              run("sketch a --sketch hll -o -").out);
  std::string bytes = read("a.gz");
  write("longer.gz", bytes + "more text");
  expect_error("count longer.gz", 1, "longer.gz: the gzip data is damaged");
  bytes[bytes.size() / 2] ^= 1;
  write("changed.gz", bytes);
  expect_error("count changed.gz", 1, "changed.gz: the gzip data is");
}

TEST_F(ProgramInput, ShortAndEmptyTexts) {
  write("cat", "cat");
  write("dog", "dog");
  write("empty", "");
  EXPECT_EQ(run("compare cat dog --json").number("jaccard"), 0);
  EXPECT_EQ(run("compare cat empty --json").number("jaccard"), 0);
  EXPECT_PRED2(has, run("compare cat empty").err, "empty is empty");
  EXPECT_EQ(run("count empty --json").number("distinct"), 0);
}

TEST_F(ProgramInput, EveryEncodingGivesTheSameSketch) {
  const std::vector<std::string> spellings = {
      "\uFEFFun cœur \r\nau café\t\r\n\r\n",
      "un cœur\rau cafe\u0301",
      "un c\x9Cur\nau caf\xE9",
      encoded<char16_t>(u"\uFEFFun cœur\r\nau café", false),
      encoded<char16_t>(u"\uFEFFun cœur\nau café", true),
      encoded<char16_t>(u"un cœur\nau café\n", false),
      encoded<char32_t>(U"\uFEFFun cœur\nau café", false)};
  write("clean", "un cœur\nau café\n");
  for (const std::string form : {"text", "lines"}) {
    const std::string sketch = "sketch -o - --input " + form;
    const std::string expected = run(sketch + " clean").out;
    for (std::size_t i = 0; i < spellings.size(); ++i) {
      write("other", spellings[i]);
      const Outcome outcome = run(sketch + " other");
      EXPECT_TRUE(outcome.out == expected) << form << ' ' << i;
      EXPECT_EQ(has(outcome.err, "other: bytes that are not UTF-8"), i == 2);
    }
  }
}

// The odd periods make characters and line ends straddle the reads.
TEST_F(ProgramInput, LongFilesDecodeAcrossReads) {
  std::string narrow;
  std::u16string wide = u"\uFEFF";
  std::string numbers;
  for (int i = 0; i < 70000; ++i) {
    narrow += "é𠮷a\r\n";
    wide += u"é𠮷ab\r\n";
    numbers += "7\r\n";
  }
  write("narrow", narrow);
  write("wide", encoded<char16_t>(wide, false));
  write("numbers", numbers + "x");
  for (const std::string name : {"narrow", "wide"}) {
    const Outcome outcome = run("count --input lines --json " + name);
    EXPECT_EQ(outcome.number("distinct"), 1);
    EXPECT_EQ(outcome.err, "");
  }
  expect_error("count --input ints numbers", 1, "numbers:70001: \"x\" is not");
}

TEST_F(ProgramInput, IntegerFormsAgree) {
  // The first key begins like gzip.
  write("ints", "559903\r\n +7 \n\n007\n4294967295");
  write("u32", encoded<char32_t>(U"\x88B1F\x7\xFFFFFFFF", false));
  write("u64", encoded<char32_t>({U"\x88B1F\0\x7\0\xFFFFFFFF\0", 6}, false));
  const std::string expected = run("sketch -o - --input ints ints").out;
  EXPECT_TRUE(run("sketch -o - --input u32 u32").out == expected);
  EXPECT_TRUE(run("sketch -o - --input u64 u64").out == expected);
  EXPECT_EQ(run("count --json --input ints ints").number("distinct"), 3);
  expect_error("count --input u64 u32", 1, "u32: the length is not a multiple");
  for (const std::string bad : {"1.5", "-1", "1 2", "18446744073709551616"}) {
    write("bad", "1\n" + bad + "\n");
    expect_error("count --input ints bad", 1, "bad:2: \"" + bad + "\" is not");
  }
}

TEST_F(ProgramInput, CountsTheUnionOfItsFiles) {
  write("a", words(0, 30000, "\n"));
  write("b", words(20000, 30000, "\n"));
  EXPECT_NEAR(run("count --input lines --json a b").number("distinct"), 50000,
              4 * 50000 * 1.04 / 64);
  EXPECT_EQ(run("count --input lines --json a b --sketch bottomk --size 60000")
                .number("distinct"),
            50000);
}

TEST_F(ProgramInput, BadInputIsStatusOne) {
  write("a", words(0, 5000));
  succeed("gzip < a | head -c 2000 > cut.gz");
  expect_error("compare a missing", 1, "missing: No such file");
  expect_error("compare a cut.gz", 1, "cut.gz: the gzip data is cut short");
  expect_error("count --input lines --max-record 1K a", 1,
               "a:1: longer than the limit of 1024 bytes");
  const Outcome endless = shell(
      "tr '\\0' a < /dev/zero | tabsketch count --input lines --max-record 1M "
      "-");
  EXPECT_EQ(endless.status, 1);
  EXPECT_PRED2(has, endless.err, "stdin:1: longer than the limit");
  expect_error("compare a a > /dev/full", 1, "stdout");
  const Outcome outcome = shell("TABSKETCH_TARGET=z80 tabsketch info a");
  EXPECT_NE(outcome.status, 0);
  EXPECT_PRED2(has, outcome.err, "portable");
}

TEST_F(ProgramInput, BadUsageIsStatusTwo) {
  write("a", "text");
  expect_error("", 2, "give a command");
  expect_error("frobnicate", 2, "frobnicate");
  expect_error("compare a", 2, "FILE");
  expect_error("compare - -", 2, "only once");
  expect_error("compare a a --size 0", 2, "size");
  expect_error("compare a a --seed=-1", 2, "--seed: '-1' is not");
  expect_error("compare a a --shingle 0", 2, "width");
  expect_error("compare a a --input xml", 2, "text, lines, ints");
  expect_error("compare a a --sketch hll", 2, "cannot be compared");
  expect_error("count a --sketch fast", 2, "cannot be counted");
  EXPECT_PRED2(has, run("dedup --help").out, "Examples:\n  tabsketch dedup");
}

}  // namespace
}  // namespace tabsketch::program
