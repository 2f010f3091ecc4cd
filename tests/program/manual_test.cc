// What people read: the recipes of docs/cli.md, --help and the summary.

#include <gtest/gtest.h>

#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

class ProgramManual : public ProgramTest {
 protected:
  // The blocks of shell code in the page's first section.
  static std::vector<std::string> recipes() {
    std::ifstream page(TABSKETCH_SOURCE_DIR "/docs/cli.md");
    std::vector<std::string> blocks;
    int sections = 0;
    bool in_block = false;
    for (std::string line; std::getline(page, line);) {
      if (line.starts_with("## ") && ++sections == 2) break;
      if (line.starts_with("```")) {
        in_block = line == "```sh";
        if (in_block) blocks.emplace_back();
      } else if (in_block) {
        blocks.back() += line + "\n";
      }
    }
    return blocks;
  }

  static int expect_narrow(const std::string& text) {
    std::istringstream lines(text);
    int count = 0;
    for (std::string line; std::getline(lines, line); ++count) {
      EXPECT_LE(line.size(), 80) << line;
    }
    return count;
  }
};

TEST_F(ProgramManual, TheRecipesDoWhatThePageSays) {
  const std::vector<std::string> all = recipes();
  ASSERT_EQ(all.size(), 5);
  const auto follow = [&](std::size_t i) { succeed("set -e\n" + all[i]); };

  write("corpus.jsonl", json_lines());
  succeed("gzip corpus.jsonl");
  follow(0);
  EXPECT_EQ(succeed("gzip -d < kept.jsonl.gz").out, json_lines(0, 90));

  const std::string longer = R"({"text": ")" + document(0) + "more\"}\n";
  succeed("mkdir shards this-week");
  write("shards/a.jsonl", json_lines(0, 50));
  write("shards/b.jsonl", longer);
  follow(1);
  EXPECT_EQ(read("clean/a.jsonl") + read("clean/b.jsonl"),
            json_lines(1, 50) + longer);

  write("train.jsonl", json_lines());
  write("questions.txt", words(2010, 12) + "\n" + words(70000, 12) + "\n");
  follow(2);
  EXPECT_EQ(read("safe.jsonl"), json_lines(0, 20) + json_lines(21, 100));

  write("this-week/a.jsonl", json_lines(40, 100));
  follow(3);
  EXPECT_EQ(read("new/a.jsonl"), json_lines(50, 90));

  write("tickets.csv", "id,subject,body\nT1,Help,It broke\nT2,help,it broke\n");
  follow(4);
  EXPECT_EQ(read("marked.csv"),
            "id,subject,body,duplicate_of\nT1,Help,It broke,\n"
            "T2,help,it broke,T1\n");
}

TEST_F(ProgramManual, HelpFitsATerminal) {
  for (const std::string command :
       {"", "compare", "count", "sketch", "merge", "info", "dedup", "index",
        "query", "report", "cpu", "verify"}) {
    EXPECT_GT(expect_narrow(run(command + " --help").out), 5) << command;
  }
}

TEST_F(ProgramManual, TheSummaryIsAFewPlainLines) {
  write("c.jsonl", json_lines());
  write("old.jsonl", json_lines(20, 22));
  EXPECT_EQ(run("dedup c.jsonl -o kept").err,
            "tabsketch: read 1 file as JSON Lines\n"
            "tabsketch: 100 documents: 90 kept, 10 duplicates in 10 clusters\n"
            "tabsketch: finds 95% of pairs at similarity 0.8, and more above "
            "it\n");
  EXPECT_LE(expect_narrow(run("dedup c.jsonl --against old.jsonl").err), 4);
  EXPECT_LE(expect_narrow(run("index c.jsonl -o c.tsk").err), 3);
}

}  // namespace
}  // namespace tabsketch::program
