// Indexes as files: adding to them, joining them, and damage.

#include <gtest/gtest.h>

#include <cstdint>
#include <string>
#include <vector>

#include "tabsketch/lsh.h"
#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

class ProgramIndex : public ProgramTest {
 protected:
  void SetUp() override {
    ProgramTest::SetUp();
    write("a.jsonl", json_lines(0, 60));
    write("b.jsonl", json_lines(60, 100));
    run("index a.jsonl -o a.tsk" + like_);
    run("index b.jsonl -o b.tsk" + like_);
    run("index a.jsonl b.jsonl -o both.tsk" + like_);
  }

  const std::string like_ =
      " --id-field id --seed 3 --shingle 2 --threshold 0.7";
};

TEST_F(ProgramIndex, AddingAndMergingEqualIndexingAtOnce) {
  EXPECT_TRUE(run("merge a.tsk b.tsk -o -").out == read("both.tsk"));
  EXPECT_TRUE(expect_said("merge a.tsk both.tsk - -o - < b.tsk",
                          {"100 were there already"})
                  .out == read("both.tsk"));
  for (int repeat = 0; repeat < 2; ++repeat) {
    expect_said("index a.tsk b.jsonl --id-field id -o a.tsk",
                {"100 documents in all"});
    EXPECT_TRUE(read("a.tsk") == read("both.tsk"));
  }
  // An output that is not among the inputs is replaced.
  run("index b.jsonl -o a.tsk" + like_);
  EXPECT_TRUE(read("a.tsk") == read("b.tsk"));
}

TEST_F(ProgramIndex, UnlikeIndexesAreRefusedOrPlannedAnew) {
  expect_error("index a.tsk b.jsonl --seed 4 -o x", 1, "its seed is 3, but");
  expect_error("index a.tsk b.jsonl --symbols -o x", 1,
               "its keys are 2-word shingles");
  run("index b.jsonl --seed 3 -o other.tsk");
  expect_error("merge a.tsk other.tsk -o x", 1, "a.tsk and other.tsk: ");
  run("index b.jsonl --id-field id --seed 3 --shingle 2 -o other.tsk");
  expect_error("merge a.tsk other.tsk -o x", 1, "made for different searches");
  EXPECT_TRUE(run("index a.tsk other.tsk --threshold 0.7 -o -").out ==
              read("both.tsk"));
  run("sketch a.jsonl -o sketch.tsk");
  expect_error("merge a.tsk sketch.tsk -o x", 1, "sketch.tsk: ");
  succeed("test ! -e x");
}

TEST_F(ProgramIndex, MayBeCompressedPipedOrInItsOwnFolder) {
  const std::string expected = run("query both.tsk b.jsonl").out;
  EXPECT_PRED2(has, expected, "b.jsonl:31\n\t1.000\t0\n\t1.000\t90\n");
  run("merge both.tsk -o both.tsk.zst");
  EXPECT_EQ(run("query both.tsk.zst b.jsonl").out, expected);
  EXPECT_EQ(succeed("cat both.tsk | tabsketch query - b.jsonl").out, expected);
  succeed("mkdir d && cp a.jsonl d");
  run("index d -o d/index.tsk");
  expect_said("index d -o d/index.tsk",
              {"60 documents", "skipped 1 binary stored"});
  expect_said("dedup d", {"60 documents"});
}

TEST_F(ProgramIndex, DamageIsFoundInWhatIsRead) {
  const std::string good = read("both.tsk");
  std::string bytes = good;
  bytes[200] ^= 1;  // In the first document.
  write("bad.tsk", bytes);
  EXPECT_EQ(run("info bad.tsk --json").number("documents"), 100);
  for (const std::string command :
       {"info --check bad.tsk", "query bad.tsk a.jsonl",
        "merge bad.tsk -o x"}) {
    expect_error(command, 1, "bad.tsk: stored data is damaged");
  }
  write("bad.tsk", good.substr(0, good.size() - 1));
  expect_error("info bad.tsk", 1, "bad.tsk: stored data is cut short");
  run("info --check both.tsk");
}

TEST_F(ProgramIndex, TheLibraryLoadsItAndItsFormIsRead) {
  const std::string file = read("both.tsk");
  const LshIndex index =
      LshIndex::from_bytes(std::vector<std::uint8_t>(file.begin(), file.end()));
  EXPECT_EQ(index.size(), 100);
  EXPECT_TRUE(index.metadata().starts_with("keys: 2-word shingles\n1#01#1"));
  const std::vector<std::uint8_t> loaded = index.to_bytes();
  write("loaded.tsk", std::string(loaded.begin(), loaded.end()));
  EXPECT_EQ(run("info loaded.tsk --json").number("version"), 1);
  EXPECT_TRUE(run("merge loaded.tsk -o -").out == file);
}

TEST_F(ProgramIndex, TakesIntegersAndOtherFamilies) {
  write("x", "1\n2\n3\n");
  write("y", "3\n\n2\n1");
  run("index x --input ints -o x.tsk");
  EXPECT_EQ(run("query x.tsk y").out, "y\n\t1.000\tx\n");
  expect_error("index a.tsk x --hash aes -o z", 1,
               "its hash is mixed, but the options ask for aes");
}

}  // namespace
}  // namespace tabsketch::program
