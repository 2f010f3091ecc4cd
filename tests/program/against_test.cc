// Each --against is read in its own way, and a doubtful one is remarked on.

#include <gtest/gtest.h>

#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

// Each reference matches one document of the corpus, by each of its fields.
class ProgramAgainst : public ProgramTest {
 protected:
  void SetUp() override {
    ProgramTest::SetUp();
    write("c.jsonl", json_lines());
    write("old.jsonl", json_lines(20, 21));
    write("lines.txt", document(30) + "\n" + words(70000, 9) + "\n");
    write("q.csv", "q,a\n" + document(40) + "," + document(41) + "\n");
    write("qa.jsonl", R"({"text": ")" + document(50) + R"(", "q": ")" +
                          document(51) + "\"}\n");
  }

  std::string dropped(const std::string& flags) const {
    return succeed("tabsketch dedup c.jsonl --id-field id --only-against " +
                   flags + " > found && cut -s -f 3 found | sort -n | xargs")
        .out;
  }
};

TEST_F(ProgramAgainst, EachHasItsOwnFormAndFieldAndNeedsNoId) {
  const std::string all =
      "--against old.jsonl --against lines.txt --against-input lines "
      "--against q.csv --against-field a --against qa.jsonl --against-field q";
  EXPECT_EQ(dropped(all), "20 30 41 51\n");
  EXPECT_EQ(dropped(all + " --containment 0.9"), "20 30 41 51\n");
  EXPECT_EQ(succeed("grep against found | cut -f 1").out,
            "20\nlines.txt:1\nq.csv:2\nqa.jsonl:1\n");
  EXPECT_EQ(dropped("--against lines.txt --against old.jsonl "
                    "--against-input lines --against-input jsonl"),
            "20 30\n");
  EXPECT_EQ(dropped("--against-input lines --against lines.txt --against "
                    "lines.txt"),
            "30\n");
}

TEST_F(ProgramAgainst, AFieldInOnePlaceIsThatOfAllWhoHaveIt) {
  EXPECT_EQ(dropped("--against-field q --against q.csv --against qa.jsonl"),
            "40 51\n");
  EXPECT_EQ(dropped("--against q.csv --against-field q --against qa.jsonl"),
            "40 51\n");
  EXPECT_EQ(dropped("--against qa.jsonl --against old.jsonl --against q.csv "
                    "--against-field q"),
            "20 40 51\n");
  expect_error("dedup c.jsonl --against old.jsonl --against-field typo", 1,
               "typo");
}

TEST_F(ProgramAgainst, ACorpusOfLinesMayHaveAReferenceOfRecords) {
  write("c.txt", document(51) + "\nother\n");
  EXPECT_EQ(run("dedup c.txt --input lines --against qa.jsonl "
                "--against-field q -o -")
                .out,
            "other\n");
}

TEST_F(ProgramAgainst, OnlyAgainstKeepsTheCorpusesOwnCopies) {
  run("index old.jsonl -o old.tsk");
  for (const std::string how :
       {"old.jsonl", "old.jsonl --containment 1", "old.tsk"}) {
    EXPECT_EQ(run("dedup c.jsonl --only-against -o - --against " + how).out,
              json_lines(0, 20) + json_lines(21, 100));
  }
}

TEST_F(ProgramAgainst, AReferenceOfOneDocumentDrawsAWarning) {
  const std::string dedup = "dedup c.jsonl --containment 0.8 --against ";
  expect_said(dedup + "c.jsonl --against lines.txt",
              {"warning: lines.txt: ", "--against-input lines"});
  expect_said(dedup + "old.jsonl", {"warning: --against has only one"});
  EXPECT_FALSE(has(run(dedup + "lines.txt --against-input lines").err, "warn"));
}

TEST_F(ProgramAgainst, AnIndexThatIsEmptyOrDamagedIsAnError) {
  run("index old.jsonl -o old.tsk");
  run("sketch old.jsonl -o sketch.tsk");
  write("empty.tsk", "");
  write("cut", read("old.tsk").substr(0, 100));
  write("damaged.tsk", "text" + read("old.tsk").substr(4));
  for (const std::string name :
       {"empty.tsk", "cut", "damaged.tsk", "sketch.tsk"}) {
    expect_error(
        "dedup c.jsonl --skip-bad --against old.jsonl --against " + name, 1,
        name + ": ");
  }
}

TEST_F(ProgramAgainst, RefusesFlagsThatWouldDoNothing) {
  const std::string dedup = "dedup c.jsonl --against lines.txt ";
  expect_error("dedup c.jsonl --only-against", 2, "need --against");
  expect_error("dedup c.jsonl --against-input lines", 2, "needs --against");
  expect_error(dedup + "--against-input lines --against-input text", 2,
               "at most one");
  expect_error(dedup + "--against-input lines --against-field q", 2,
               "needs records");
  expect_error(dedup + "--against-input ints", 2, "integers");
  expect_error(dedup + "--only-against --keep longest", 2, "--keep");
  expect_error(dedup + "--only-against --containment 1 --threshold 0.5", 2,
               "--threshold");
}

}  // namespace
}  // namespace tabsketch::program
