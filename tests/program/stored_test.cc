// sketch, merge and info, and stored sketches as input.

#include <gtest/gtest.h>

#include <string>

#include "tabsketch/fast_sketch.h"
#include "tabsketch/shingle.h"
#include "tabsketch/stored.h"
#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

using ProgramStored = ProgramTest;

TEST_F(ProgramStored, MergeEqualsTheSketchOfTheUnion) {
  write("a", words(0, 900));
  write("b", words(500, 900));
  for (const std::string kind : {"fast", "minhash", "oph", "bottomk", "hll"}) {
    const std::string like = " --seed 7 --size 64 --shingle 2 --sketch " + kind;
    run("sketch a -o a.tsk" + like);
    run("sketch b -o b.tsk" + like);
    const std::string both = run("sketch a b --threads 2 -o -" + like).out;
    EXPECT_TRUE(run("merge b.tsk a.tsk a.tsk -o -").out == both) << kind;
    // Other input is sketched like the stored sketch beside it.
    const std::string command = kind == "hll" ? "count" : "compare";
    const std::string expected = run((command + " a b").append(like)).out;
    EXPECT_EQ(run(command + " a.tsk b.tsk").out, expected);
    EXPECT_EQ(run(command + " a - < b.tsk").out, expected);
    run("sketch a.tsk b -o a.tsk");
    EXPECT_TRUE(read("a.tsk") == both) << kind;
  }
}

TEST_F(ProgramStored, TheLibraryMakesTheSameSketch) {
  write("a", words(0, 20000));
  const auto bytes = to_bytes(
      FastSketcher({.seed = 3}).sketch(Shingler({.seed = 3}).keys(read("a"))),
      "5-word shingles");
  EXPECT_TRUE(run("sketch a --seed 3 -o -").out ==
              std::string(bytes.begin(), bytes.end()));
}

TEST_F(ProgramStored, InfoDescribes) {
  write("a", "x\ny\nx\n");
  run("sketch a --input lines --sketch hll --size 256 --seed 9 -o a.tsk");
  const Outcome json = run("info a.tsk --json");
  EXPECT_PRED2(has, json.out, R"({"kind": "hll", "size": 256, "seed": 9, )");
  EXPECT_EQ(json.number("distinct"), 2);
  EXPECT_PRED2(has, run("info a.tsk").out, "\nkeys: lines\n");
  expect_error("info a", 1, "a: not stored tabsketch data");
}

TEST_F(ProgramStored, UnlikeSketchesAreRefusedByName) {
  write("a", words(0, 100));
  run("sketch a -o a.tsk");
  for (const auto& [option, difference] : {std::pair{"--seed 1", "seed"},
                                           {"--size 64", "size"},
                                           {"--sketch oph", "kind"},
                                           {"--shingle 3", "3-word"}}) {
    run(std::string("sketch a -o b.tsk ") + option);
    expect_error("compare a.tsk b.tsk", 1, difference);
    expect_error("merge a.tsk b.tsk -o c.tsk", 1, "a.tsk and b.tsk: ");
    expect_error(std::string("compare a.tsk a ") + option, 1, difference);
  }
  expect_error("merge a.tsk a -o c.tsk", 1, "a: not a stored sketch");
  succeed("test ! -e c.tsk");
}

TEST_F(ProgramStored, DamageIsAnErrorAndNeverText) {
  write("a", words(0, 100));
  const std::string good = run("sketch a -o -").out;
  for (const std::size_t at : {1, 9, 23, 100}) {
    std::string changed = good;
    changed[at] ^= 0x40;
    for (const std::string& bad : {changed, good.substr(0, at), good + "x"}) {
      write("bad", bad);
      expect_error("compare a bad", 1, "bad: ");
    }
  }
}

TEST_F(ProgramStored, AFailedWriteLeavesTheOldFile) {
  write("a", words(0, 100));
  succeed("mkdir out && echo old > out/a.tsk");
  const Outcome full =
      shell("ulimit -f 2; tabsketch sketch a --size 4096 -o out/a.tsk");
  EXPECT_EQ(full.status, 1);
  EXPECT_PRED2(has, full.err, "out/a.tsk: File too large");
  expect_error("sketch a --input ints -o out/a.tsk", 1, "a:1: ");
  EXPECT_EQ(succeed("ls -A out; cat out/a.tsk").out, "a.tsk\nold\n");
  expect_error("sketch a -o missing/a.tsk", 1, "missing/a.tsk: No such file");
  expect_error("sketch a -o /dev/full", 1, "No space left");
  expect_error("sketch a -o ./a", 2, "would overwrite the input a");
}

}  // namespace
}  // namespace tabsketch::program
