// What dedup promises: true duplicates only, in any memory, and against others.

#include <gtest/gtest.h>

#include <string>

#include "tests/program/program.h"

namespace tabsketch::program::dedup_test {
namespace {

using ProgramDedup = ProgramTest;

std::string line(const std::string& id, const std::string& text,
                 const std::string& field = "text") {
  return R"({"id": ")" + id + R"(", ")" + field + R"(": ")" + text + "\"}\n";
}

// Every two have the similarity 296 / 396 = 0.747.
std::string templated(int count) {
  const std::string common = words(0, 300);
  std::string corpus;
  for (int i = 0; i < count; ++i) {
    corpus += line(std::to_string(i), common + words(1000 + 50 * i, 50));
  }
  return corpus;
}

// Lines of eight words. The last third repeats the first.
std::string short_lines(int count) {
  std::string corpus;
  for (int i = 0; i < count; ++i)
    corpus += words(i % (count / 3 * 2) * 8, 8) + "\n";
  return corpus;
}

TEST_F(ProgramDedup, KeepsRecordsThatShareOnlyATemplate) {
  write("t.jsonl", templated(2000));
  for (int seed = 0; seed < 5; ++seed) {
    const Outcome outcome = run("dedup t.jsonl --seed " + std::to_string(seed));
    EXPECT_EQ(outcome.out, "");
    EXPECT_PRED2(has, outcome.err, "2000 kept, 0 duplicates");
    EXPECT_PRED2(has, outcome.err, "documents are in crowds");
    EXPECT_FALSE(has(outcome.err, "may remain"));
  }
  const Outcome estimated = run("dedup t.jsonl --estimate");
  EXPECT_NE(estimated.out, "");
  EXPECT_PRED2(has, run("dedup t.jsonl --estimate --crowd-limit 1").err,
               "may remain");
  EXPECT_PRED2(has, estimated.err, "warning: with --estimate");
}

TEST_F(ProgramDedup, FindsADuplicateAtTheEndOfACrowd) {
  write("t.jsonl", templated(1000) +
                       line("late", words(0, 300) + words(1000 + 50 * 900, 15) +
                                        words(900000, 35)));
  EXPECT_EQ(run("dedup t.jsonl --id-field id").out, "900\n\t0.816\tlate\n");
  EXPECT_EQ(run("dedup t.jsonl --id-field id --pairs").out,
            "900\tlate\t0.816\n");
}

TEST_F(ProgramDedup, SaysWhenTheCrowdLimitMayHaveHiddenDuplicates) {
  std::string corpus;
  for (int i = 0; i < 200; ++i) {
    for (int j = 0; j < 40; ++j) {
      const bool changed = j == i % 13 || j == 13 + i % 11 || j == 24 + i % 16;
      corpus += words(changed ? 100 * (i + 1) + j : j, 1);
    }
    corpus += "\n";
  }
  write("edits", corpus);
  const std::string dedup =
      "dedup edits --input lines --shingle 1 --crowd-limit ";
  EXPECT_PRED2(has, run(dedup + "1").err, "may remain");
  EXPECT_FALSE(has(run(dedup + "200").err, "may remain"));
}

TEST_F(ProgramDedup, ACapThreadsAndPipesChangeNothing) {
  write("in", short_lines(30000));
  const std::string dedup = "dedup --input lines --json ";
  const Outcome free = run(dedup + "in --threads 1 -o free");
  EXPECT_PRED2(has, free.err, "20000 kept, 10000 duplicates");
  EXPECT_TRUE(run(dedup + "in --memory 24M -o capped").out == free.out);
  succeed("gzip < in | tabsketch " + dedup + "- --memory 24M -o piped");
  succeed("cmp free capped && cmp free piped && head -n 20000 in | cmp - free");
  expect_error("dedup free --memory 512", 2, "the least that works");
  run("dedup free --memory 0");
}

TEST_F(ProgramDedup, AFailedTemporaryFileLeavesTheOldOutputAndNothingElse) {
  write("in", short_lines(30000));
  succeed("mkdir out && echo old > out/kept");
  const std::string dedup =
      "dedup --input lines in --memory 24M -o out/kept --temp-dir ";
  expect_error(dedup + "missing", 1, "temporary file in missing: No such file");
  // A limit on the size of files stands for a full disk.
  const Outcome full = shell("ulimit -f 500; tabsketch " + dedup + "out");
  EXPECT_EQ(full.status, 1);
  EXPECT_PRED2(has, full.err, "cannot write a temporary file in out");
  EXPECT_EQ(succeed("ls -A out; cat out/kept").out, "kept\nold\n");
}

TEST_F(ProgramDedup, DropsWhatResemblesAnotherCorpus) {
  write("old.jsonl",
        line("x", words(0, 100), "body") + line("y", words(0, 100), "body"));
  const std::string fresh = line("b", words(500, 100));
  write("new.jsonl",
        line("a", words(0, 99)) + fresh + line("c", words(500, 100)));
  const std::string dedup =
      "dedup new.jsonl --against old.jsonl --against-field body --id-field id ";
  const Outcome outcome = run(dedup);
  EXPECT_EQ(outcome.out, "x\t(against)\n\t0.990\ta\nb\n\t1.000\tc\n");
  EXPECT_PRED2(has, outcome.err, "3 documents: 1 kept, 2 duplicates");
  EXPECT_PRED2(has, outcome.err, "1 matched the 2 documents of --against");
  EXPECT_EQ(run(dedup + "--pairs").out,
            "x\ta\t0.990\t(against)\ny\ta\t0.990\t(against)\nb\tc\t1.000\n");
  EXPECT_EQ(run(dedup + "-o -").out, fresh);
  expect_error(dedup + "-o old.jsonl", 2, "would overwrite");
  expect_error("dedup - --against -", 2, "only once");
}

TEST_F(ProgramDedup, DropsWhatResemblesAnIndex) {
  write("old.jsonl", line("x", words(0, 100)));
  run("index old.jsonl --id-field id --seed 9 --size 64 --shingle 3 -o "
      "old.tsk");
  const std::string fresh = line("b", words(500, 100));
  write("new.jsonl", line("a", words(0, 100)) + fresh);
  const std::string dedup = "dedup new.jsonl --against old.tsk --id-field id ";
  const Outcome outcome = run(dedup + "--json -o kept");
  EXPECT_EQ(outcome.out, R"({"kept": "x", "against": true, "duplicates": )"
                         R"([{"id": "a", "jaccard": 1}]})"
                         "\n");
  EXPECT_PRED2(has, outcome.err, "against an index, the estimate decides");
  EXPECT_EQ(read("kept"), fresh);
  expect_error(dedup + "-o old.tsk", 2, "would overwrite");
  expect_error(dedup + "--containment 1", 2, "is an index");
  expect_error(dedup + "--pairs", 2, "query");
  expect_error(dedup + "--exact", 2, "is an index");
  EXPECT_FALSE(has(shell("tabsketch " + dedup + "--exact").err, "estimate"));
}

TEST_F(ProgramDedup, FindsAQuestionInsideALongDocument) {
  write("test.jsonl", line("q", words(50000, 15)) + line("tiny", "two words"));
  const auto holding = [](int first, int count) {
    return words(first, 10000) + words(50000, count) +
           words(first + 10000, 10000);
  };
  const std::string clean = line("part", holding(20000, 12));
  write("train.jsonl", line("whole", holding(0, 15)) + clean);
  const std::string dedup =
      "dedup train.jsonl --against test.jsonl --id-field id ";
  EXPECT_EQ(run(dedup).out, "");
  const Outcome outcome = run(dedup + "--containment 0.8 --json -o kept");
  EXPECT_EQ(outcome.out, R"({"kept": "q", "against": true, "duplicates": )"
                         R"([{"id": "whole", "containment": 1}]})"
                         "\n");
  EXPECT_PRED2(has, outcome.err, "1 document of one shingle");
  EXPECT_TRUE(read("kept") == clean);
  EXPECT_EQ(run(dedup + "--containment 0.7").out,
            "q\t(against)\n\t1.000\twhole\n\t0.727\tpart\n");
  expect_error(dedup + "--containment 1.5", 2, "at most 1");
  expect_error("dedup train.jsonl --containment 1", 2, "--against");
}

}  // namespace
}  // namespace tabsketch::program::dedup_test
