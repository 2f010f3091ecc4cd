// Tables and JSON as other programs save them: --quotes, --no-header,
// --records and --encoding, and the messages that name these.

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

class ProgramDialects : public ProgramTest {
 protected:
  // Of `head`, two records and a copy of the first, and `tail`, only the copy
  // must go, from a plain and a compressed file, and without a warning.
  void expect_copy_dropped(const std::string& name, const std::string& options,
                           const std::string& head,
                           const std::vector<std::string>& rows,
                           const std::string& tail = "") const {
    write(name, head + rows[0] + rows[1] + rows[2] + tail);
    for (const std::string& command :
         {"tabsketch dedup " + name,
          concat("gzip -c ", name, " > z", name, ".gz && tabsketch dedup z",
                 name, ".gz")}) {
      const Outcome outcome = succeed(concat(command, " -o kept ", options));
      EXPECT_FALSE(has(outcome.err, "warning")) << outcome.err;
      EXPECT_EQ(read("kept"), concat(head, rows[0], rows[1], tail)) << command;
    }
  }

  // Expects the values of a field to be these, which are given as JSON.
  void expect_values(const std::string& arguments,
                     const std::vector<std::string>& values) const {
    std::string lines;
    for (const std::string& value : values) lines += "{\"v\": " + value + "}\n";
    write("values.jsonl", lines);
    run("sketch values.jsonl --field v --whole -o right.tsk");
    run("sketch " + arguments + " --whole -o read.tsk");
    EXPECT_TRUE(read("read.tsk") == read("right.tsk")) << arguments;
  }
};

class ProgramEncodings : public ProgramDialects {
 protected:
  void SetUp() override {
    ProgramDialects::SetUp();
    const Outcome outcome =
        shell("tabsketch count /dev/null --encoding shift_jis");
    if (has(outcome.err, "needs the system's iconv"))
      GTEST_SKIP() << outcome.err;
  }
};

TEST_F(ProgramDialects, ATableWithATextColumnNeedsNoOption) {
  expect_copy_dropped("a.csv", "", "id,text\n",
                      {"1,a kettle\n", "2,a stove\n", "3,a kettle\n"});
  expect_copy_dropped("a.tsv", "", "Text\tid\n",
                      {"a kettle\t1\n", "a stove\t2\n", "a kettle\t3\n"});
  // Here the word is a value, not a header.
  write("kinds.csv", "id,kind\n1,image\n2,text\n3,text\n");
  expect_said("dedup kinds.csv",
              {"read as one text", "--field NAME", "--no-header"});
}

TEST_F(ProgramDialects, OnlyQuotesKeepTheSpacesAroundACell) {
  write("a.csv", "id,text\n1,  bare \n2, \" quoted\"\n");
  expect_values("a.csv", {R"("bare")", R"(" quoted")"});
}

TEST_F(ProgramDialects, WithoutAHeaderColumnsAreNumbered) {
  for (const std::string sign : {",", ";", "|", "\t"}) {
    expect_copy_dropped(
        sign == "\t" ? "a.tsv" : "a.csv", "--no-header --field 2", "",
        {"1" + sign + "a kettle\n", "2" + sign + "\"a stove, lit\"\n",
         "3" + sign + "a kettle\n"});
  }
  expect_copy_dropped("one.csv", "--no-header", "",
                      {"a kettle\n", "a stove, lit\n", "a kettle\n"});
  expect_error("dedup a.tsv --field 2", 1, "--no-header");
  expect_error("dedup a.tsv --field text", 1, "--no-header");
  expect_said("dedup a.tsv --field 1", {"if it is a record, give --no-header"});
  expect_error("dedup a.tsv --no-header", 1, "the table has 2 columns");
  expect_error("dedup a.tsv --no-header --field 3", 1, "no column \"3\"");
  write("both.csv", "1;a, b\n2;c, d\n");
  expect_said("dedup both.csv --no-header --field 2", {"\";\" fits too"});
  write("both.csv", "sep=;\n1;a, b\n2;c, d\n");
  expect_values("both.csv --no-header --field 2", {R"("a, b")", R"("c, d")"});
}

TEST_F(ProgramDialects, SparkEscapesByABackslash) {
  const std::string said = R"("She said \"yes\", then left")";
  expect_copy_dropped(
      "a.csv", "--quotes backslash", "id,text,lang\n",
      {"1," + said + ",en\n", "2,plain,en\n", "3," + said + ",en\n"});
  expect_error("dedup a.csv", 1, "--quotes backslash");
  expect_error("dedup a.csv --skip-bad", 1, "--quotes backslash");
  write("b.csv",
        "text,n\n\"C:\\\\a, b\\\\\",1\nD:\\b\\,2\n\"two\n\\\"lines\\\"\",3\n");
  expect_values("b.csv --quotes backslash",
                {R"("C:\\a, b\\")", R"("D:\\b\\")", R"("two\n\"lines\"")"});
  expect_error("dedup b.csv --skip-bad", 1, "--quotes backslash");
  write("c.csv", "id,text\n1,\"a \\\"b\\\" c\"\n");
  expect_said("dedup c.csv", {"warning", "--quotes backslash"});
}

TEST_F(ProgramDialects, QuotesMayBeOrdinaryCharacters) {
  expect_copy_dropped(
      "a.tsv", "--quotes none", "id\ttext\n",
      {"1\t\"Come in\n", "2\tIt is late\"\n", "3\t\"Come in\n"});
  expect_said("dedup a.tsv", {"warning", "--quotes none"});
  expect_values("a.tsv --quotes none", {R"("\"Come in")", R"("It is late\"")"});
}

TEST_F(ProgramDialects, TheWrapperStaysAroundItsRecords) {
  const std::vector<std::string> rows = {"\n {\"text\": \"a kettle\"}",
                                         ",\n {\"text\": \"a stove\"}",
                                         ",\n {\"text\": \"a kettle\"}"};
  expect_copy_dropped("a.json", "--records /data", "{\"v\": 1, \"data\": [",
                      rows, "\n]}\n");
  const std::string filler = "\"" + words(0, 100'000) + "\"";
  expect_copy_dropped(
      "b.json", "--records /a~1b/1/é",
      "{\"data\": [" + filler + "],\n\"a/b\": [0, {\"\\u00e9\": [", rows,
      " ], \"z\": " + filler + "}]}");
  expect_said("dedup a.json", {"read as one text", "--records /data"});
  expect_said("dedup a.json --field data",
              {"read as one record", "--records /data"});
  expect_error("dedup a.json --field text", 1, "--records /data");
  expect_error("dedup a.json --records /v", 1,
               "no array at /v; --records /data");
  succeed("cat a.json a.json > twice.json && head -c 86 a.json > cut.json");
  expect_error("dedup twice.json --records /data --skip-bad", 1,
               "more follows");
  expect_error("dedup cut.json --records /data --skip-bad", 1, "cut short");
}

TEST_F(ProgramDialects, ColumnsInJsonArePointedOut) {
  for (const char* json :
       {R"({"text": {"0": "a", "1": "b"}})", R"({"text": ["a", "b"]})",
        R"({"id": {"x": 1, "y": 2}, "text": {"x": "a", "y": "b"}})"}) {
    write("a.json", json);
    expect_said("dedup a.json", {"a whole column", "orient=\"records\""});
  }
  write(
      "chat.json",
      R"({"text": [{"role": "user", "content": "a"}, {"role": "bot", "content": "b"}]})");
  EXPECT_FALSE(has(run("dedup chat.json").err, "warning"));
}

TEST_F(ProgramDialects, AnOptionThatCannotApplyIsRefused) {
  write("a.jsonl", json_lines());
  write("a.csv", "text\na\n");
  for (const std::string command : {"dedup", "count"}) {
    expect_error(command + " a.jsonl --quotes none --input jsonl", 2,
                 "--quotes");
    expect_error(command + " a.jsonl --quotes none", 2, "need a table");
    expect_error(command + " a.jsonl --no-header", 2, "is for tables");
    expect_error(command + " a.csv --records /data", 2, "--records needs JSON");
    expect_error(command + " a.csv --no-header --field text", 2,
                 "the number of a column");
    expect_error(command + " a.csv --input u32 --encoding gbk", 2,
                 "--encoding is for text");
    expect_error(command + " a.csv --encoding klingon", 2, "iconv");
    expect_error(command + " a.csv --encoding gbk//IGNORE", 2, "iconv");
    run(command + " /dev/null --quotes none");
  }
}

TEST_F(ProgramDialects, AReferenceHasOptionsOfItsOwn) {
  write("a.csv", "1,a kettle\n2,a stove\n");
  write("r.csv", "id,q\n1,a kettle\n");
  write("r.jsonl", "{\"q\": \"a kettle\"}\n");
  for (const std::string reference : {"r.csv", "r.jsonl"}) {
    run("dedup a.csv --no-header --field 2 -o kept --against-field q "
        "--against " +
        reference);
    EXPECT_EQ(read("kept"), "2,a stove\n");
    expect_error(
        "dedup r.csv --field q --against-field x --against " + reference, 1,
        "--against-field names another");
  }
}

// Two towns' names, and "it rains today".
constexpr const char* kGbkRows =
    "id,text\n1,\xD6\xA3\xD6\xDD\xBD\xF1\xCC\xEC\xCF\xC2\xD3\xEA\n"
    "2,\xB8\xA3\xD6\xDD\xBD\xF1\xCC\xEC\xCF\xC2\xD3\xEA\n";

TEST_F(ProgramDialects, WhatIsPlainlyNotWesternIsRefused) {
  write("gbk.csv", kGbkRows);
  expect_error("dedup gbk.csv --skip-bad", 1, "--encoding");
  write("late.csv", "id,text\n" + words(0, 2000, ",a\n") + (kGbkRows + 8));
  expect_error("dedup late.csv --skip-bad", 1,
               "late.csv:2002: the text is neither");
  write("russian", "\xCF\xF0\xE8\xE2\xE5\xF2, \xEC\xE8\xF0");
  expect_error("count russian", 1, "--encoding");
  // As keys, the lines are distinct in any encoding.
  EXPECT_PRED2(has, run("count gbk.csv --input lines").out, "3 distinct");
  write("french",
        "\xAB\xA0\xC9t\xE9\x85\xA0\xBB \xE0 c\xF4t\xE9, a\xE7\xE3o "
        "\x97\x97\x97\x97\x97\x97\x97");
  expect_said("count french", {"read as Windows-1252"});
}

TEST_F(ProgramEncodings, TextIsDecoded) {
  write("gbk.csv", kGbkRows);
  expect_values("gbk.csv --encoding GB2312",
                {R"("郑州今天下雨")", R"("福州今天下雨")"});
  // The second bytes of these letters are a bar and a backslash.
  write("a.csv", "id|text\n1|\x83\x7C\x95\x5C\n");
  expect_values("a.csv --encoding shift_jis", {R"("ポ表")"});
  write("a.jsonl", "{\"text\": \"\x83\x7C\\n\x95\x5C\"}\n");
  expect_values("a.jsonl --encoding Shift-JIS", {R"("ポ\n表")"});

  std::string legacy;
  std::string unicode;
  for (int i = 0; i < 20'000; ++i) {
    legacy += "\x83\x7C\xED\x40 w" + std::to_string(i);
    unicode += "ポ纊 w" + std::to_string(i);
  }
  write("legacy", legacy);
  write("unicode", unicode);
  run("sketch legacy --encoding cp932 --sketch hll -o a.tsk && tabsketch "
      "sketch unicode --sketch hll -o b.tsk && cmp a.tsk b.tsk");
}

TEST_F(ProgramEncodings, KeptRowsComeBackByteForByte) {
  // ED40 and FA5C are one character in CP932, and so are 8790 and 81E0.
  expect_copy_dropped("a.csv", "--encoding shift_jis", "\x87\x90|text\r\n",
                      {"\x81\xE0|\xED\x40\x83\x7C\r\n",
                       "2|\xFA\x5C\x95\x5C\r\n", "3|\xFA\x5C\x83\x7C\r\n"});
  expect_copy_dropped("a.csv", "--encoding iso2022_jp", "id,text\n",
                      {"1,\x1B$B$,$\"\x1B(B\n", "2,\x1B$B$\"$$\x1B(B\n",
                       "3,\x1B$B$,$\"\x1B(B\n"});
  const auto wide = [](std::u16string_view text) {
    return encoded(text, true);
  };
  expect_copy_dropped("a.csv", "--encoding utf-16", wide(u"\uFEFFid,text\n"),
                      {wide(u"1,雨\n"), wide(u"2,𠮷\n"), wide(u"3,雨\n")});
}

TEST_F(ProgramEncodings, BytesThatItLacksMakeABadRecord) {
  write("a.csv", "id,text\n1,\x83\x7C\n2,\x83\n3,\x95\x5C\n");
  expect_error("dedup a.csv --encoding cp932", 1,
               "a.csv:3: some bytes are not CP932");
  run("dedup a.csv --encoding cp932 --skip-bad -o kept");
  EXPECT_EQ(read("kept"), "id,text\n1,\x83\x7C\n3,\x95\x5C\n");
  expect_error("dedup a.csv --encoding utf-8", 1,
               "a.csv:2: some bytes are not UTF-8");
  write("unicode", "café");
  expect_said("count unicode --encoding latin-1", {"looks like UTF-8"});
  write("marked",
        "\xEF\xBB\xBF"
        "café");
  expect_said("count marked --encoding latin-1",
              {"its byte-order mark shows Unicode"});
}

}  // namespace
}  // namespace tabsketch::program
