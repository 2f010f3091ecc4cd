// The peak memory of `dedup` under --memory, as the system counts it.

#include <gtest/gtest.h>

#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

class ProgramMemory : public ProgramTest {
 protected:
  void SetUp() override {
    ProgramTest::SetUp();
#ifdef TABSKETCH_SANITIZED
    GTEST_SKIP() << "a sanitizer takes memory of its own";
#endif
    if (shell("env time -f %M true").status != 0)
      GTEST_SKIP() << "needs GNU time";
  }

  // In MiB.
  int peak_of(const std::string& arguments) const {
    succeed("env time -f %M -o peak '" TABSKETCH_TOOL "' dedup --threads 2 " +
            arguments);
    return std::stoi(read("peak")) / 1024;
  }

  // The run without a cap is the control.
  void expect_within_cap(const std::string& input) const {
    const std::string arguments = "--input lines --json " + input;
    EXPECT_GT(peak_of(arguments + " -o free > free.json"), 64);
    EXPECT_LE(peak_of(arguments + " -o capped --memory 32M > capped.json"), 32);
    succeed("cmp free capped && cmp free.json capped.json");
  }
};

TEST_F(ProgramMemory, ManyShortDocuments) {
  std::string lines;
  for (int i = 0; i < 250000; ++i) lines += words(i % 200000 * 10, 10) + "\n";
  write("in", lines);
  expect_within_cap("in");
}

TEST_F(ProgramMemory, ACrowd) {
  const std::string common = words(0, 104);
  std::string lines;
  for (int i = 0; i < 30000; ++i)
    lines += common + words(1000 + 5 * i, 5) + "\n";
  write("in", lines);
  expect_within_cap("in");
}

TEST_F(ProgramMemory, TextThatCannotBeReadAgain) {
  std::string lines;
  for (int i = 0; i < 2000; ++i)
    lines += words(i / 2 * 1000, 1000 + i % 2) + "\n";
  write("in", lines);
  expect_within_cap("--characters - < in");
}

TEST_F(ProgramMemory, CompressedOutputs) {
  // Long enough to fill the usual windows, and quick to compress.
  const std::string padding(2000, ' ');
  std::string lines;
  for (int i = 0; i < 12000; ++i) lines += words(i * 10, 10) + padding + "\n";
  write("in", lines);
  for (const std::string name : {"x.gz", "x.zst", "x.xz"}) {
    EXPECT_LE(peak_of("--input lines in --memory 24M -o " + name), 24) << name;
    run("dedup --input lines " + name + " -o - | cmp - in");
  }
  EXPECT_GT(peak_of("--input lines in -o free.zst"), 24);
}

TEST_F(ProgramMemory, AllOptionsAtOnce) {
  succeed("mkdir in");
  for (int shard = 0; shard < 4; ++shard) {
    std::string lines;
    for (int i = shard * 50000; i < (shard + 1) * 50000; ++i) {
      lines += R"({"n": )" + std::to_string(i % 7) + R"(, "text": ")" +
               words(i % 120000 * 6, 6) + "\"}\n";
    }
    write("in/" + std::to_string(shard) + ".jsonl", lines);
  }
  const std::string arguments = "in --keep max:n --annotate of ";
  EXPECT_GT(peak_of(arguments + "-o free/"), 48);
  EXPECT_LE(peak_of(arguments + "-o capped/ --memory 32M"), 32);
  succeed("diff -rq free capped");
}

// Long names stand for a greater number.
TEST_F(ProgramMemory, TheLeastThatItNamesHoldsTheFileList) {
  const std::string folder = "in/" + std::string(250, 'a') + "/" +
                             std::string(250, 'b') + "/" +
                             std::string(250, 'c');
  succeed("mkdir -p " + folder);
  for (int i = 0; i < 16000; ++i) {
    write(folder + "/" + std::string(200, 'd') + std::to_string(i),
          words(i * 10, 10));
  }
  const Outcome refusal = shell("tabsketch dedup in --memory 24M");
  ASSERT_EQ(refusal.status, 2);
  const int least = std::stoi(refusal.err.substr(refusal.err.rfind(' ')));
  EXPECT_LE(least, 64);
  EXPECT_LE(peak_of("in --memory " + std::to_string(least) + "M"), least);
  expect_error("dedup in --memory " + std::to_string(least - 1) + "M", 2,
               "the least that works");
}

}  // namespace
}  // namespace tabsketch::program
