// dedup, index and query.

#include <gtest/gtest.h>

#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

using ProgramSearch = ProgramTest;

std::string record(const std::string& id, const std::string& text) {
  return R"({"id": )" + id + R"(, "text": ")" + text + "\"}\n";
}

TEST_F(ProgramSearch, ClustersFilesInFolders) {
  succeed(
      "mkdir -p d/sub && ln -s .. d/sub/loop && ln -s self d/self && "
      "mkfifo d/pipe && touch d/empty1 d/empty2");
  write("d/a", words(0, 104));
  write("d/b", words(500, 104));
  write("d/sub/c", words(0, 99));
  succeed("gzip < d/a > d/sub/d.gz");
  const Outcome outcome = run("dedup d --exact");
  EXPECT_EQ(outcome.out, "d/a\n\t0.950\td/sub/c\n\t1.000\td/sub/d.gz\n");
  EXPECT_PRED2(has, outcome.err,
               "6 documents (2 empty): 4 kept, 2 duplicates in 1 cluster");
  EXPECT_EQ(run("dedup d --exact --pairs").out,
            "d/a\td/sub/c\t0.950\nd/a\td/sub/d.gz\t1.000\n"
            "d/sub/c\td/sub/d.gz\t0.950\n");
  EXPECT_EQ(run("dedup d --exact --threshold 1 --json").out,
            R"({"kept": "d/a", "duplicates": [{"id": "d/sub/d.gz", )"
            "\"jaccard\": 1}]}\n");
  EXPECT_EQ(run("dedup d -o -").out, "d/a\nd/b\nd/empty1\nd/empty2\n");
  expect_error("dedup d -o d/sub/loop/b", 2, "would overwrite the input d/b");
}

TEST_F(ProgramSearch, AwkwardNamesStayValid) {
  succeed("mkdir d");
  write("d/a\"\\\t\n\x01", "same");
  write("d/caf\xE9", "same");
  EXPECT_EQ(run("dedup d --pairs --json").out,
            R"({"a": "d/a\"\\\t\n\u0001", "b": "d/café", "jaccard": 1})"
            "\n");
}

TEST_F(ProgramSearch, NumbersAndNamesFromRecords) {
  write("c.jsonl",
        record("7", "caf\\u00e9") + "\n" + record("\"07\"", "CAF\xC9"));
  EXPECT_EQ(run("dedup c.jsonl --pairs --json --id-field id").out,
            "{\"a\": 7, \"b\": \"07\", \"jaccard\": 1}\n");
  EXPECT_EQ(run("dedup c.jsonl --pairs").out, "c.jsonl:1\tc.jsonl:3\t1.000\n");
  write("nested", R"({"a": {"b": "x"}})"
                  "\n"
                  R"({"a": {"b": "X"}})");
  EXPECT_EQ(run("dedup - --field /a/b --pairs < nested").out,
            "-:1\t-:2\t1.000\n");
}

TEST_F(ProgramSearch, ReadsHalfSurrogatesHugeIntegersAndNaN) {
  write("c.jsonl",
        record("18446744073709551616", R"(a\ud83d \ud842\udfb7 \\ud83d\")") +
            record(R"(-1, "score": [NaN,-Infinity])", R"(a 𠮷\udfb7 ud83d)"));
  EXPECT_EQ(run("dedup c.jsonl --pairs --json --id-field id").out,
            R"({"a": "18446744073709551616", "b": -1, "jaccard": 1})"
            "\n");
  write("c.jsonl", R"({18446744073709551616: 1, "text": "a"})");
  expect_error("dedup c.jsonl", 1, "c.jsonl:1: not one JSON");
}

TEST_F(ProgramSearch, ShowsProgressOnlyOnATerminal) {
  write("a", "text");
  write("b", "text");
  EXPECT_FALSE(has(run("dedup a").err, "\r"));
  if (shell("script --version").status != 0) GTEST_SKIP() << "needs script(1)";
  const Outcome outcome = succeed("script -qec \"'" TABSKETCH_TOOL
                                  "' dedup a b -o kept\" /dev/null");
  EXPECT_PRED2(has, outcome.out, "%  ");
  EXPECT_PRED2(has, outcome.out, "\r\x1B[Ktabsketch: read 2 files as text");
}

TEST_F(ProgramSearch, AKillLeavesTheOldOutput) {
  succeed("mkdir out && echo old > out/kept && mkfifo in");
  // The pipe opens only after the output has, and stays open.
  const Outcome outcome =
      succeed("'" TABSKETCH_TOOL
              "' dedup --input lines in -o out/kept & exec 3> in; "
              "seq 100000 >&3; kill $!; wait; ls -A out; cat out/kept");
  EXPECT_EQ(outcome.out, "kept\nold\n");
}

TEST_F(ProgramSearch, KeptRecordsAreUnchanged) {
  const std::string first = " {\"text\" : \"caf\xE9\", \"n\": 1.50} \r\n";
  const std::string empty = record("2", "");
  const std::string last = R"({"text": "other"})";
  write("c.jsonl", first + empty + record("3", "Café!") + empty + last);
  const std::string kept = first + empty + empty + last + "\n";
  EXPECT_EQ(run("dedup c.jsonl -o kept").out, "");
  EXPECT_EQ(read("kept"), kept);
  succeed("gzip < c.jsonl > C.JSONL.GZ && tabsketch dedup C.* -o kept.gz");
  EXPECT_EQ(succeed("gzip -dc kept.gz").out, kept);
  write("lines", "one two\nthree\nOne, two.\n");
  EXPECT_PRED2(has, run("dedup lines").err, "a file is one document");
  EXPECT_EQ(run("dedup --input lines lines -o -").out, "one two\nthree\n");
  expect_error("dedup --input lines - -o lines < lines", 2, "overwrite");
  expect_error("dedup c.jsonl lines -o kept", 2, "has both");
}

TEST_F(ProgramSearch, BadRecordsStopOrAreCounted) {
  const std::string good = record("1", "good");
  write("kept", "old");
  for (const auto& [bad, message] :
       {std::pair<std::string, std::string>{"{\"text\": \"cut\n",
                                            "not one JSON"},
        {"[1]\n", "not a JSON object but an array"},
        {"# note\n", "not a JSON object: it starts with \"# note\""},
        {"{\"body\": \"x\"}\n", R"(no field "text" among {"body"})"},
        {"{\"text\": 5}\n", "field \"text\" is not a string"},
        {record("2", words(0, 300)), "longer than the limit"},
        {record("2", words(0, 40000)), "longer than the limit"}}) {
    write("c.jsonl", std::string(good).append(bad).append(good));
    const std::string dedup = "dedup c.jsonl --max-record 1K ";
    expect_error(dedup + "-o kept", 1, "c.jsonl:2: " + message);
    const Outcome outcome = run(dedup + "missing --skip-bad --pairs");
    EXPECT_EQ(outcome.out, "c.jsonl:1\tc.jsonl:3\t1.000\n");
    EXPECT_PRED2(has, outcome.err, "2 documents (0 empty; 2 bad skipped)");
  }
  EXPECT_EQ(read("kept"), "old");
  expect_error("dedup kept missing", 1, "missing: No such file");
  expect_error("dedup kept --max-record 2", 1, "kept: longer than the limit");
}

TEST_F(ProgramSearch, RefusesThresholdsAndSketchesThatCannotWork) {
  write("a", "text");
  for (const std::string threshold : {"0", "nan", "1.5", "0.001", "80%"}) {
    expect_error("dedup a --threshold " + threshold, 2, "threshold");
  }
  expect_error("dedup a --sketch hll", 2, "fast or");
  expect_error("dedup a --field body", 2, "need records");
}

TEST_F(ProgramSearch, ThreadsDoNotChangeTheOutput) {
  std::string corpus;
  for (int i = 0; i < 2500; ++i) {
    corpus += record(std::to_string(i), words(i % 700 * 100 + i % 3, 40));
  }
  write("c.jsonl", corpus);
  for (const std::string command : {"dedup", "dedup --pairs", "index -o -"}) {
    const std::string one = run(command + " c.jsonl --threads 1").out;
    EXPECT_GT(one.size(), 10000);
    EXPECT_TRUE(run(command + " c.jsonl --threads 5").out == one) << command;
  }
}

TEST_F(ProgramSearch, QueryTakesItsSettingsFromTheIndex) {
  write("c.jsonl", record("\"near\"", words(5, 200)) +
                       record("12", words(0, 200)) +
                       record("13", words(900, 200)));
  run("index c.jsonl --id-field id -o c.tsk --seed 5 --size 256 --shingle 2 "
      "--threshold 0.7 --lsh sampled");
  write("q", words(0, 200));
  write("new", words(5000, 200));
  EXPECT_EQ(run("query c.tsk q new --top 1 --json").out,
            R"({"query": "q", "matches": [{"id": 12, "jaccard": 1}]})"
            "\n"
            R"({"query": "new", "matches": []})"
            "\n");
  EXPECT_PRED2(has, run("query c.tsk q").out, "q\n\t1.000\t12\n\t0.9");
  EXPECT_PRED2(has, run("query c.tsk q --threshold 0.3").err, "recall is only");
  EXPECT_EQ(run("info c.tsk --json").number("documents"), 3);
  expect_error("query c.tsk q --shingle 5", 1, "its keys are 2-word shingles");
  expect_error("query q q", 1, "q: not stored");
  expect_error("compare c.tsk q", 1, "index");
  expect_error("index c.jsonl -o c.jsonl", 2, "overwrite");
}

}  // namespace
}  // namespace tabsketch::program
