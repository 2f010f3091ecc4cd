// --keep chooses among copies, and --annotate marks the others.

#include <gtest/gtest.h>

#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

class ProgramKeep : public ProgramTest {
 protected:
  static std::string record(const std::string& id, const std::string& score,
                            const std::string& text) {
    return R"({"id": ")" + id + R"(", "m": {"s": )" + score +
           R"(}, "text": ")" + text + "\"}\n";
  }
};

TEST_F(ProgramKeep, TakesDocumentsInItsOrderAndWritesThemInTheirs) {
  // b is similar to a and to c, but these two are not similar.
  const std::string a = record("a", "1", words(100, 74));
  const std::string b = record("b", "2.5", words(100, 84));
  const std::string c = record("c", "-1e3", words(100, 100));
  write("in.jsonl", a + b + c);
  const std::string dedup = "dedup in.jsonl --id-field id --recall 0.9999 ";
  EXPECT_EQ(run(dedup + "--keep first").out, "a\n\t0.875\tb\n");
  EXPECT_EQ(run(dedup + "--keep longest").out, "c\n\t0.833\tb\n");
  EXPECT_EQ(run(dedup + "--keep longest -o -").out, a + c);
  EXPECT_EQ(run(dedup + "--keep max:/m/s -o -").out, b);
}

TEST_F(ProgramKeep, LongestCountsCharactersAndTiesGoByPosition) {
  write("in", "a b ——\na b ...\na b !!!\n");
  EXPECT_EQ(run("dedup in --input lines --keep longest -o -").out, "a b ...\n");
}

TEST_F(ProgramKeep, LargeIntegersCompareExactly) {
  write("in.csv", "text,ns\nx,1700000000000000000\nx,1700000000000000001\n");
  EXPECT_EQ(run("dedup in.csv --field text --keep max:ns -o -").out,
            "text,ns\nx,1700000000000000001\n");
}

TEST_F(ProgramKeep, AScoreThatIsNoNumberIsABadRecord) {
  const std::string good = record("a", "0", "x");
  for (const std::string& bad :
       {record("b", "null", "x"), record("b", "\"high\"", "x"),
        record("b", "NaN", "x"), std::string("{\"text\": \"x\"}\n")}) {
    write("in.jsonl", good + bad);
    expect_error("dedup in.jsonl --keep max:/m/s", 1, "in.jsonl:2");
    EXPECT_EQ(run("dedup in.jsonl --keep max:/m/s --skip-bad -o -").out, good);
  }
  expect_error("dedup in.jsonl --keep best", 2, "first|longest|max:FIELD");
  expect_error("dedup in.jsonl --keep max:", 2, "first|longest|max:FIELD");
  expect_error("dedup in.jsonl --keep longest --pairs", 2, "--keep");
}

class ProgramAnnotate : public ProgramTest {
 protected:
  std::string marked(const std::string& name, const std::string& content,
                     const std::string& flags = "--id-field id") const {
    write(name, content);
    return run("dedup " + name + " --annotate of -o - " + flags).out;
  }
};

TEST_F(ProgramAnnotate, AddsAFieldToJsonAndChangesNothingElse) {
  EXPECT_EQ(
      marked("a.jsonl",
             "{\"id\":\"\\\"\\n\",\"text\":\"x\",\"m\":{\"of\":1.0} } \r\n"
             "{\"id\":7,\"text\":\"x\"}\r\n"),
      "{\"id\":\"\\\"\\n\",\"text\":\"x\",\"m\":{\"of\":1.0}, \"of\": "
      "null } \r\n{\"id\":7,\"text\":\"x\", \"of\": \"\\\"\\n\"}\r\n");
  EXPECT_EQ(marked("a.json",
                   "[\n {\"id\": 7, \"text\": \"x\"\n },\n {\"id\": 8, "
                   "\"text\": \"x.\"}\n]\n"),
            "[\n {\"id\": 7, \"text\": \"x\", \"of\": null\n },\n {\"id\": 8, "
            "\"text\": \"x.\", \"of\": 7}\n]\n");
  EXPECT_EQ(marked("b.json", "{\n\"text\": \"x\"}\n\n{\n\"text\": \"x.\"}",
                   "--keep longest"),
            "{\n\"text\": \"x\", \"of\": \"b.json:4\"}\n"
            "{\n\"text\": \"x.\", \"of\": null}\n");
}

TEST_F(ProgramAnnotate, TheColumnStandsUnderItsHeader) {
  EXPECT_EQ(marked("a.csv", "id;text;n\r\n1;x;2\r\n2;x\r\n3;\"x;\";4;;\"\""),
            "id;text;n;of\r\n1;x;2;\r\n2;x;;1\r\n3;\"x;\";4;1;;\"\"\r\n");
  EXPECT_EQ(marked("b.csv", "text\nx, y\n\"x, y\"\n", "--field text"),
            "text,of\n\"x, y\",\n\"x, y\",b.csv:2\n");
  EXPECT_EQ(
      marked("a.tsv", "1\tx\n2\tx\n", "--no-header --field 2 --id-field 1"),
      "1\tx\t\n2\tx\t1\n");
}

TEST_F(ProgramAnnotate, AnIdStaysText) {
  const auto cell_for = [&](const std::string& id, const std::string& flags) {
    const std::string before = "id,text,of\n" + id + ",x,\n2,x,";
    const std::string all = marked("a.csv", "id,text\n" + id + ",x\n2,x\n",
                                   "--id-field id " + flags);
    EXPECT_EQ(all.substr(0, before.size()), before);
    return all.substr(before.size(), all.size() - before.size() - 1);
  };
  for (const std::string formula : {"=1+1", "+A1", "-A1", "@SUM(A1)"}) {
    EXPECT_EQ(cell_for(formula, ""), "'" + formula);
  }
  EXPECT_EQ(cell_for("\" =A1\"", ""), "' =A1");
  EXPECT_EQ(cell_for("\"a,\"\"b\"\"\nc\"", ""), "\"a,\"\"b\"\"\nc\"");
  EXPECT_EQ(cell_for("", ""), "\"\"");
  EXPECT_EQ(cell_for(R"("a\"\\")", "--quotes backslash"), R"("a\"\\")");
  EXPECT_EQ(cell_for("\"a", "--quotes none"), "\"a");
  write("a,b.csv", "text,n\nx,1\nx,2\n");
  expect_error("dedup a,b.csv --quotes none --annotate of -o out", 1,
               "as one cell");
}

TEST_F(ProgramAnnotate, KeepsTheEncodingAndTheWrapper) {
  // The second byte of this letter is a bar.
  EXPECT_EQ(marked("a.csv", "id|text\n\x83|a|x\n2|x\n",
                   "--id-field id --encoding shift_jis"),
            "id|text|of\n\x83|a|x|\n2|x|\x83|a\n");
  const std::string start = R"({"v": [1], "data": [{"text": "x")";
  const std::string end = "\n ], \"next\": null}\n";
  const std::string both = start + R"(}, {"text": "x"})" + end;
  EXPECT_EQ(marked("a.json", both, "--records /data"),
            start + R"(, "of": null}, {"text": "x", "of": "a.json:1"})" + end);
  EXPECT_EQ(run("dedup a.json --records /data -o -").out, start + "}" + end);
}

TEST_F(ProgramAnnotate, NamesADocumentOfAReference) {
  write("questions", "one\ntwo\n");
  const std::string in = "{\"id\": 1, \"text\": \"two\"";
  for (const std::string how : {"", " --containment 1"}) {
    EXPECT_EQ(
        marked("a.jsonl", in + "}\n",
               "--id-field id --against questions --against-input lines" + how),
        in + ", \"of\": \"questions:2\"}\n");
  }
}

TEST_F(ProgramAnnotate, RefusesAFieldThatExistsOrHasNoPlace) {
  write("a.jsonl", "{\"text\": \"x\"}\n{\"text\": \"y\", \"of\": null}\n");
  write("a.csv", "text,of\nx,1\n");
  write("a.txt", "x\n");
  for (const std::string input :
       {"a.jsonl", "a.csv", "a.txt", "a.txt --input lines"}) {
    const Outcome outcome =
        shell("tabsketch dedup --annotate of --skip-bad -o out " + input);
    EXPECT_NE(outcome.status, 0) << input;
    EXPECT_PRED2(has, outcome.err, "--annotate");
    succeed("test ! -e out");
  }
  expect_error("dedup a.jsonl --annotate x", 2, "needs -o");
  expect_error("dedup a.jsonl --annotate /m/x -o out", 2, "pointer");
}

}  // namespace
}  // namespace tabsketch::program
