// Records that are tiny, and records that hold very many tiny values.

#include <gtest/gtest.h>

#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

std::string times(int count, const std::string& part) {
  std::string all;
  for (int i = 0; i < count; ++i) all += part;
  return all;
}

class ProgramRecordSizes : public ProgramTest {
 protected:
  void expect_peak_below(int mebibytes, const std::string& arguments) const {
#ifndef TABSKETCH_SANITIZED
    if (shell("env time -f %M true").status == 0) {
      succeed("env time -f %M -o peak '" TABSKETCH_TOOL "' " + arguments +
              " --threads 2");
      EXPECT_LE(std::stoi(read("peak")), 1024 * mebibytes) << arguments;
      return;
    }
#endif
    GTEST_SKIP() << "needs GNU time and no sanitizer, to see " << mebibytes
                 << " MiB: " << arguments;
  }
};

// A block then holds more records than a chunk may.
TEST_F(ProgramRecordSizes, TinyRecordsKeepTheirOrderAndLines) {
  std::string lines;
  std::string table = "n,text\n";
  std::string array = "[";
  for (int i = 0; i < 50'000; ++i) {
    const std::string text = i == 20'000 ? words(0, 60'000) : std::to_string(i);
    lines += text + (i % 3 == 0 ? "\r\n" : "\n");
    table += ",\"" + text + "\"\n";
    array += "\n{\"text\":\"" + text + "\"},";
  }
  write("lines", lines + "7\n");
  write("csv", table + ",7\n");
  write("json", array + "\n{\"text\":\"7\"}]");
  for (const std::string form : {"lines", "csv", "json"}) {
    const std::string options =
        " --input " + form + " --threads 3 --size 16 -o kept";
    const std::string last = form == "lines" ? ":50001" : ":50002";
    EXPECT_PRED2(
        has, run(concat("dedup ", form, " --input ", form, " --size 16")).out,
        form + last);
    succeed(concat("gzip -1 < ", form, " | tabsketch dedup -", options,
                   " && mv kept piped"));
    run(concat("dedup ", form, options, " && cmp kept piped"));
    const std::string kept = form == "lines" ? lines
                             : form == "csv"
                                 ? table
                                 : array.substr(0, array.size() - 1) + "\n]\n";
    EXPECT_TRUE(read("kept") == kept) << form;
  }
}

TEST_F(ProgramRecordSizes, BlankLinesStayUnderTheCap) {
  write("blank", std::string(1'000'000, '\n'));
  expect_peak_below(32, "dedup blank --input lines --memory 32M -o kept");
}

// Each record has 8 MB, and the program takes about 8 MiB without one.
TEST_F(ProgramRecordSizes, ManyValuesTakeASmallMultiple) {
  write("commas.csv", "id,text\n1,a" + std::string(8'000'000, ',') + "\n");
  expect_peak_below(44, "count commas.csv");
  write("a.jsonl", R"({"m": {"v": [)" + times(4'000'000, "1,") +
                       R"(1], "text": "a"}})"
                       "\n");
  expect_peak_below(44, "count a.jsonl --field /m/text");
}

TEST_F(ProgramRecordSizes, ALargeRecordIsReadLikeASmallOne) {
  const auto record = [](const std::string& unused) {
    return R"({"text": 0, "u": )" + unused + R"(, "m": [)" + unused +
           R"(, {"\u00e9": [1.50, "b"]}], "id": 1e400, "text": "a", "z": NaN})"
           "\n";
  };
  const std::string many = times(20'000, R"(1, {"k": [2, "],"]}, )");
  const std::string options = " --field text --field /m/1/é --id-field id";
  write("small.jsonl", record("[]"));
  write("large.jsonl", record("[" + many + "0]"));
  run("index small.jsonl -o small.tsk" + options);
  run("index large.jsonl -o large.tsk" + options +
      " && cmp small.tsk large.tsk");
  expect_error("count large.jsonl --field body", 1,
               R"(among {"text", "u", "m")");
  const std::string blanks(40'000, ' ');
  for (const std::string& bad :
       {"[" + many + "]", concat("[", many, ",", many, "0]"),
        concat("[", many, "tru, ", many, "0]"), "[" + many + "0}",
        concat("[", blanks, ",", many, "0]")}) {
    write("bad.jsonl", record(bad));
    expect_error("count bad.jsonl", 1, "not one JSON object");
  }
}

}  // namespace
}  // namespace tabsketch::program
