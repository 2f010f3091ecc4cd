// Compressed input and output, against the formats' own tools.

#include <gtest/gtest.h>

#include <ostream>
#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

struct Packer {
  std::string tool;
  std::string extension;
};

void PrintTo(const Packer& packer, std::ostream* out) { *out << packer.tool; }

class ProgramCompression : public ProgramTest,
                           public testing::WithParamInterface<Packer> {
 protected:
  void SetUp() override {
    ProgramTest::SetUp();
    if (shell("command -v " + tool()).status != 0)
      GTEST_SKIP() << "needs " << tool();
    write("plain.jsonl", json_lines());
    succeed(tool() + " < plain.jsonl > packed");
  }

  static const std::string& tool() { return GetParam().tool; }
};

TEST_P(ProgramCompression, IsRecognisedUnderAnyNameAndOnStdin) {
  expect_said("dedup packed",
              {kTenDuplicates, "1 file as JSON Lines (" + tool() + ")"});
  EXPECT_EQ(succeed("cat packed | tabsketch dedup - -o -").out,
            json_lines(0, 90));
  EXPECT_EQ(run("count --input lines packed --sketch bottomk --json")
                .number("distinct"),
            100);
  EXPECT_PRED2(has, succeed("gzip < packed | tabsketch dedup -").err,
               kTenDuplicates);
}

TEST_P(ProgramCompression, MayBeJoinedAndPadded) {
  write("a", json_lines(0, 50));
  write("b", json_lines(50, 100));
  succeed("(for part in a /dev/null b; do " + tool() +
          " < $part; done; head -c 8 /dev/zero; echo) > joined");
  EXPECT_EQ(run("dedup joined -o -").out, json_lines(0, 90));
}

TEST_P(ProgramCompression, TheNameOfTheOutputChoosesIt) {
  std::string lines;
  for (int i = 0; i < 6000; ++i) lines += words(i * 30, 30) + "\n";
  write("lines", lines);
  const std::string name = "kept" + GetParam().extension;
  const std::string dedup = "dedup --input lines lines -o " + name;
  run(dedup + " --threads 1");
  const std::string packed = read(name);
  EXPECT_LT(packed.size(), lines.size() / 2);
  EXPECT_TRUE(succeed(tool() + " -dc < " + name).out == lines);
  run(dedup + " --threads 3");
  EXPECT_TRUE(read(name) == packed);
  run("dedup - -o " + name);
  EXPECT_EQ(succeed(tool() + " -dc < " + name).out, "");
}

TEST_P(ProgramCompression, DamageIsNeverSkipped) {
  // In all four formats this byte belongs to a checksum.
  std::string bytes = read("packed");
  bytes[bytes.size() - (tool() == "gzip" ? 6 : tool() == "xz" ? 11 : 3)] ^= 1;
  write("flipped", bytes);
  write("good.jsonl", "old");
  expect_error("dedup plain.jsonl flipped --skip-bad -o good.jsonl", 1,
               "flipped: the " + tool() + " data is damaged");
  expect_error("count flipped --skip-bad", 1, "damaged");
  EXPECT_EQ(read("good.jsonl"), "old");
}

TEST_P(ProgramCompression, WhatComesBeforeACutIsUsable) {
  write("more", json_lines(100, 180));
  succeed("(cat packed; " + tool() + " < more | head -c 12) > cut");
  expect_error("dedup cut -o kept", 1,
               "cut: the " + tool() + " data is cut short");
  EXPECT_EQ(expect_said("dedup cut --skip-bad -o -", {"1 bad skipped"}).out,
            json_lines(0, 90));
}

INSTANTIATE_TEST_SUITE_P(Each, ProgramCompression,
                         testing::Values(Packer{"gzip", ".gz"},
                                         Packer{"zstd", ".zst"},
                                         Packer{"xz", ".xz"},
                                         Packer{"bzip2", ".bz2"}));

}  // namespace
}  // namespace tabsketch::program
