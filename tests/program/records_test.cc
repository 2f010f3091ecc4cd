// JSON and tables: how they are recognised, their fields, and their kept form.

#include <gtest/gtest.h>

#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

using ProgramRecords = ProgramTest;

// The corpus's first `count` documents, each as before + text + after.
std::string wrapped(const std::string& before, const std::string& after,
                    int count = 100) {
  std::string all;
  for (int i = 0; i < count; ++i)
    all.append(before).append(document(i)).append(after);
  return all;
}

TEST_F(ProgramRecords, JsonLinesAreKnownByTheirContent) {
  write("a", json_lines(0, 50));
  write("b", json_lines(50, 100));
  succeed(
      "mkdir shards && gzip < a > shards/0.json.gz && gzip < b > "
      "shards/1.json.gz "
      "&& gzip < /dev/null > shards/2.json.gz && touch shards/3 && cat a b > "
      "in.jsonl");
  expect_said("dedup shards -o kept.jsonl",
              {"10 duplicates", "as JSON Lines (gzip)"});
  EXPECT_EQ(read("kept.jsonl"), json_lines(0, 90));
  run("index - -o i.tsk < in.jsonl");
  EXPECT_EQ(run("info i.tsk --json").number("documents"), 100);
  succeed("cat in.jsonl | tabsketch dedup - -o in.jsonl");
  EXPECT_EQ(read("in.jsonl"), json_lines(0, 90));
  expect_said("dedup a --input text", {"1 document"});
}

TEST_F(ProgramRecords, WhatOnlyLooksLikeRecordsIsPointedOut) {
  write("a.json", wrapped(R"({"body": ")", "\"}\n"));
  expect_said("dedup a.json",
              {"read as one text", R"(no field "text" among {"body"})"});
  expect_error("dedup a.json -o kept.jsonl", 2, "would write only its name");
  expect_said("dedup a.json --field body", {kTenDuplicates});
  write("t.csv", "id,body\n1,a\n");
  expect_said("count t.csv", {"--field NAME reads a column"});
  write("fenced", "```\n# note\n[\n {\n \"text\": \"a\"}]\n```\n");
  expect_said("count fenced", {"because of what comes before them"});
  write("prose", "[1] {a} text\n");
  EXPECT_EQ(run("count prose").err, "");
  expect_error("dedup - -o kept < prose", 2, "would write only its name");
}

TEST_F(ProgramRecords, ArraysAndIndentedObjectsKeepTheirForm) {
  const auto array = [](int count) {
    std::string items = wrapped(
        "\n  {\n    \"n\": [\"]\\\\\"],\n    \"text\": \"", "\"\n  },", count);
    items.pop_back();
    return "[" + items + "\n]\n";
  };
  write("array", array(100));
  expect_said("dedup array -o kept", {kTenDuplicates, "as JSON"});
  EXPECT_EQ(read("kept"), array(90));
  EXPECT_PRED2(has, run("dedup array --pairs").out,
               "array:2\tarray:362\t1.000\n");
  write("objects", wrapped("{\n \"text\": \"", "\"\n}\n"));
  EXPECT_EQ(run("dedup objects -o -").out,
            wrapped("{\n \"text\": \"", "\"\n}\n", 90));
  expect_error("dedup array objects -o kept", 2, "these differ");

  write("bad.json", R"([{"text": "a"}, 5, {"text": "b"}])");
  EXPECT_EQ(run("dedup bad.json --skip-bad -o -").out,
            "[{\"text\": \"a\"}, {\"text\": \"b\"}\n]\n");
  for (const char* broken :
       {R"([{"text": "a"}, {"text": "b"})", R"([{"text": "a"} {"text": "b"}])",
        R"([{"text": "a"}, {"text": "b}, {"text": c"}])"}) {
    write("bad.json", broken);
    expect_error("dedup bad.json --skip-bad -o kept", 1, "bad.json:1: ");
  }
}

TEST_F(ProgramRecords, KeptRowsAreByteForByte) {
  const std::string header = "\uFEFFid;text\r\n";
  const auto rows = [](int count) {
    return wrapped("7;\"a; \"\"x\"\"\n", "\"\r\n", count);
  };
  write("table.csv", header + rows(100));
  expect_said("dedup table.csv --field text -o kept.csv",
              {kTenDuplicates, "as CSV"});
  EXPECT_EQ(read("kept.csv"), header + rows(90));
  EXPECT_PRED2(has, run("dedup - --field text --pairs < table.csv").out,
               "-:2\t-:182\t1.000\n");
  // A second table adds no second header.
  write("more.csv", "id;text\n8;new");
  EXPECT_EQ(run("dedup table.csv more.csv --field text -o -").out,
            header + rows(90) + "8;new\r\n");
  write("other.csv", "text;id\nnew;8\n");
  expect_error("dedup table.csv other.csv --field text -o kept.csv", 2,
               "these differ");
}

TEST_F(ProgramRecords, TablesAsSpreadsheetsSaveThem) {
  write("clean", "id,text\n1,\"un cœur, \"\"oui\"\"\"\n2,café\n");
  const std::string sketch = "sketch -o - --field text --whole ";
  const std::string expected = run(sketch + "clean").out;
  for (const std::string& saved : std::initializer_list<std::string>{
           // NOLINTNEXTLINE(bugprone-suspicious-missing-comma)
           "sep=;\r\nid;text\r\n1;\"un cœur, "
           "\"\"oui\"\"\"\r\n2;café\r\n;\r\n;\r\n",
           "\"id\",\"Text \"\r\"1\",\"un cœur, "
           "\"\"oui\"\"\"\r\"2\",\"cafe\u0301\"",
           "Report of May,,\n\nid, text,\n1, \"un cœur, \"\"oui\"\"\",\n\n2, "
           "café ,\n",
           "text|id\nun c\x9Cur, \"oui\"|1\ntext|id\ncaf\xE9|2\n",
           "text\nun cœur, \"oui\"\ncafé\n",
           "id\ttext\n1\tun cœur, \"oui\"\n2\tcafé\n",
           encoded<char16_t>(
               u"\uFEFFid\ttext\r\n1\t\"un cœur, \"\"oui\"\"\"\r\n2\tcafé\r\n",
               false)}) {
    write("saved", saved);
    EXPECT_TRUE(run(sketch + "saved").out == expected) << saved;
  }
  write("title.csv", "Report\nid,text\n1,a\n");
  expect_said("dedup title.csv --field text",
              {"line 2 is taken for the header"});
  write("plain.tsv",
        "id\ttext\n1\t\"Hi\" she said\n2\t\"open\n3\tsix \"inches\" more\n");
  expect_said("dedup plain.tsv --input tsv", {"3 documents"});
  write("plain.tsv", "id\ttext\n1\t\"open\n2\tsix inches\"\n");
  expect_said("dedup plain.tsv --input tsv", {"read as one cell"});
}

TEST_F(ProgramRecords, BadRowsAreNamed) {
  for (const auto& [row, problem] :
       {std::pair<std::string, std::string>{
            "2,a, b\n", "the row has 3 cells, but the header 2"},
        {"2\n", "the row has 1 cell, and \"text\" is column 2"},
        {"2,\"open\n", "the quote that opens cell 2 does not close it"}}) {
    write("t.csv", "id,text\n1,x\n" + row + "3,\"y\"\n");
    expect_error("dedup t.csv --field text", 1, "t.csv:3: " + problem);
    EXPECT_EQ(run("dedup t.csv --field text --skip-bad -o -").out,
              "id,text\n1,x\n3,\"y\"\n");
  }
  expect_error("dedup t.csv --field txet", 1,
               R"(no column "txet" among {"id", "text"})");
  expect_error("dedup t.csv --field text --id-field url", 1,
               "--id-field names another");
  write("t.csv", "text,text\na,b\n");
  expect_error("dedup t.csv --field text", 1, "several columns");
}

TEST_F(ProgramRecords, ChatsListsAndSeveralFieldsAreText) {
  write(
      "chat.jsonl",
      wrapped(
          R"({"m": [{"role": "user", "content": "hi"}, )"
          R"({"role": "bot", "at": 1.5, "content": [{"type": "text", "text": ")",
          "\"}]}]}\n"));
  write("list.jsonl", wrapped(R"({"m": ["hi", null, ")", "\"]}\n"));
  write("pairs.jsonl", wrapped(R"({"q": "hi", "a": ")", "\"}\n"));
  write("plain.jsonl", wrapped(R"({"text": "hi )", "\"}\n"));
  const std::string expected = run("sketch -o - plain.jsonl").out;
  for (const std::string input :
       {"chat.jsonl --field m", "list.jsonl --field m",
        "pairs.jsonl --field q --field a"}) {
    EXPECT_TRUE(run("sketch -o - " + input).out == expected) << input;
    expect_said("dedup " + input, {kTenDuplicates});
  }
}

TEST_F(ProgramRecords, NullIsAnEmptyDocumentAndIsKept) {
  const std::string null = "{\"text\": null}\n";
  write("c.jsonl", json_lines() + null + null);
  EXPECT_EQ(expect_said("dedup c.jsonl --skip-bad -o -",
                        {"102 documents (2 empty; 0 bad"})
                .out,
            json_lines(0, 90) + null + null);
}

TEST_F(ProgramRecords, WholeCountsTheValuesOfAField) {
  write("c.jsonl", json_lines());
  const std::string count = "count --json --sketch bottomk --whole c.jsonl ";
  EXPECT_EQ(run(count + "--field url").number("distinct"), 25);
  EXPECT_EQ(run(count + "--field id").number("distinct"), 100);
  // They are the keys that lines of the same values give.
  write("urls", "u3\nu24\nother\n");
  run("sketch urls --input lines --sketch bottomk -o urls.tsk");
  EXPECT_EQ(run("count --json urls.tsk c.jsonl --field url").number("distinct"),
            26);
  write("c.jsonl", R"({"a": "x", "b": "y z"})"
                   "\n"
                   R"({"a": "x y", "b": "z"})"
                   "\n"
                   R"({"a": 1.10, "b": null})"
                   "\n"
                   R"({"a": 1.1, "b": null})"
                   "\n"
                   R"({"a": null, "b": 1.1})"
                   "\n"
                   R"({"a": null, "b": null})"
                   "\n");
  EXPECT_EQ(run(count + "--field a --field b").number("distinct"), 5);
  expect_error("count c.jsonl --input lines --field a", 2, "--whole counts");
  expect_error("count urls --whole", 2, "need records");
}

TEST_F(ProgramRecords, SymbolsTellCodeAndSumsApart) {
  write("s", "what is 12 + 7\nwhat is 12 - 7\nwritten in C++\nwritten in C#\n");
  expect_said("dedup --input lines s", {"2 kept"});
  expect_said("dedup --input lines --symbols s", {"4 kept"});
  run("index --input lines --symbols s -o i.tsk");
  EXPECT_EQ(run("query i.tsk --input lines s").out.substr(0, 19),
            "s:1\n\t1.000\ts:1\ns:2\n");
}

TEST_F(ProgramRecords, JsonIsReadAsPythonReadsIt) {
  write("c.jsonl", R"({"id": 1.10, "text": "old", "x": 1e400, "text": "new"})"
                   "\n"
                   R"({"id": 1.1, "text": "new"})"
                   "\n");
  EXPECT_EQ(run("dedup c.jsonl --id-field id --pairs --json").out,
            "{\"a\": 1.10, \"b\": 1.1, \"jaccard\": 1}\n");
  write("c.jsonl",
        R"({"meta": {"body": "x", "a/b": [0, "old"], "a/b": [0, "x"]}})");
  EXPECT_TRUE(run("sketch c.jsonl -o - --field /meta/a~1b/1").out ==
              run("sketch c.jsonl -o - --field /meta/body").out);
  expect_error("dedup c.jsonl --field meta.body", 1,
               "a nested field is --field /meta/body");
}

TEST_F(ProgramRecords, CountCanSkipBadRecords) {
  write("c.jsonl", "{broken\n" + json_lines());
  expect_error("count c.jsonl", 1, "c.jsonl:1: ");
  EXPECT_EQ(
      expect_said("count c.jsonl missing --skip-bad --field url --whole --json",
                  {"2 bad"})
          .number("distinct"),
      25);
}

// Each of these would take minutes if some step were quadratic.
TEST_F(ProgramRecords, AwkwardInputTakesLinearTime) {
  const auto repeated = [](const std::string& part) {
    std::string all;
    while (all.size() < 2'000'000) all += part;
    return all;
  };
  for (const auto& [content, arguments] :
       std::initializer_list<std::pair<std::string, std::string>>{
           {R"({"text": "a b", "x": NaN)" + repeated(" ") + "}\n", ""},
           {R"({"x": NaN, "text": ")" + repeated(R"(\\\")") + "\"}\n", ""},
           {"a" + repeated("\u0301") + repeated("\u0323"), "--input lines"},
           {"a" + repeated("\u0301") + repeated("\u0323"), ""},
           {"id\ttext\n" + repeated("1\t\"a\"\"\r"), "--input tsv"},
           {"id,text\n1," + repeated(" ") + "a" + repeated("\" "),
            "--input csv"}}) {
    write("awkward", content);
    succeed("ulimit -t 60; tabsketch count awkward " + arguments);
  }
}

}  // namespace
}  // namespace tabsketch::program
