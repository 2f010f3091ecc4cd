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

TEST_F(ProgramIndex, AnIndexThatCannotBeReadIsNeverSkipped) {
  const std::string good = read("a.tsk");
  write("start.tsk", std::string(16, '\0') + good.substr(16));
  write("unnamed", "x" + good.substr(1));
  write("empty.tsk", "");
  run("sketch a.jsonl -o sketch");
  for (const std::string name :
       {"start.tsk", "unnamed", "empty.tsk", "sketch", "missing.tsk.gz"}) {
    expect_error("index " + name + " b.jsonl --skip-bad -o x", 1, name + ": ");
    expect_error("dedup b.jsonl --skip-bad --against " + name, 1, name + ": ");
  }
  succeed("test ! -e x");
}

TEST_F(ProgramIndex, KeepsWhatIsNotNamed) {
  run("index a.jsonl --recall 0.999 --lsh sampled -o old.tsk");
  const std::string same = run("index old.tsk b.jsonl -o -").out;
  for (const std::string option : {"--threshold 0.8", "--lsh sampled"}) {
    EXPECT_TRUE(run("index old.tsk b.jsonl -o - " + option).out == same);
  }
  for (const std::string option : {"--threshold 0.9", "--lsh banding"}) {
    run("index old.tsk -o new.tsk " + option);
    const Outcome info = run("info new.tsk --json");
    EXPECT_GE(info.number("recall"), 0.999);
    EXPECT_EQ(has(info.out, "sampled"), option == "--threshold 0.9");
    EXPECT_EQ(info.number("threshold"),
              option == "--threshold 0.9" ? 0.9 : 0.8);
  }
  run("index a.tsk --recall 0.5 -o new.tsk");
  EXPECT_EQ(run("info new.tsk --json").number("threshold"), 0.7);
  EXPECT_LT(run("info new.tsk --json").number("recall"), 0.9);
}

TEST_F(ProgramIndex, JoinsMoreIndexesThanFilesMayBeOpen) {
  succeed(
      "mkdir d && for i in $(seq 40); do cp a.tsk d/a$i; cp b.tsk d/b$i; done");
  for (const std::string command : {"merge", "index"}) {
    EXPECT_TRUE(
        succeed("ulimit -n 24 && tabsketch " + command + " d/* -o -").out ==
        read("both.tsk"));
  }
}

TEST_F(ProgramIndex, NoticesAnIndexThatChangesMeanwhile) {
  // The pipe opens once the index has.
  for (const std::string command : {"index old.tsk in -o x", "query old.tsk in",
                                    "dedup in --against old.tsk"}) {
    for (const std::string change :
         {"cat b.tsk > old.tsk", "echo >> old.tsk"}) {
      succeed("rm -f in && mkfifo in && cp a.tsk old.tsk");
      std::string script = "tabsketch " + command + " & exec 3> in; ";
      const Outcome outcome = shell(script.append(change).append(
          "; cat b.jsonl >&3; exec 3>&-; wait $!"));
      EXPECT_EQ(outcome.status, 1) << command;
      EXPECT_PRED2(has, outcome.err, "old.tsk: the file changed");
    }
  }
  succeed("test ! -e x");
}

TEST_F(ProgramIndex, RefusesOptionsThatItCouldNotHonour) {
  expect_error("index a.tsk --id-field url -o x", 2,
               "--id-field is for documents");
  expect_error("query a.tsk b.jsonl --threshold=-1", 2, "threshold");
  expect_error("query - - < a.tsk", 2, "only once");
}

TEST_F(ProgramIndex, CountsTheDocumentsThatMetTheLimitOnCandidates) {
  std::string crowd;
  std::string others;
  for (int i = 0; i < 620; ++i) {
    (i < 600 ? crowd : others) +=
        words(0, 100) + words(1000 + 20 * i, 20) + "\n";
  }
  write("crowd", crowd);
  write("others", others);
  run("index crowd --input lines -o crowd.tsk");
  const std::string query = "query crowd.tsk others --input lines";
  expect_said(query, {"met the limit of 128 candidates"});
  EXPECT_FALSE(has(run(query + " --top 0").err, "limit"));
  // Each finds itself, and nothing can be better.
  EXPECT_FALSE(
      has(run("query crowd.tsk crowd --input lines --top 1").err, "limit"));
  expect_said("dedup others --input lines --threshold 0.9 --against crowd.tsk",
              {"estimate decides", "too many candidates"});
}

}  // namespace
}  // namespace tabsketch::program
