// -o FOLDER/: each input file's kept records under its own name.

#include <gtest/gtest.h>

#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

class ProgramFolder : public ProgramTest {
 protected:
  void SetUp() override {
    ProgramTest::SetUp();
    succeed("mkdir -p in/deep");
    write("in/a.jsonl", json_lines(0, 50));
    write("in/deep/b.jsonl", json_lines(50, 100));
  }

  std::string files_in(const std::string& folder) const {
    return succeed("cd " + folder + " && find . -type f | LC_ALL=C sort").out;
  }
};

TEST_F(ProgramFolder, KeepsEachFilesNameFormAndCompression) {
  const std::string row = "2,\"" + words(70000, 9) + "\"\r\n";
  const std::string head = "\xEF\xBB\xBFid,text\r\n";
  write("in/e.csv", head + "1," + document(3) + "\r\n" + row);
  write("in/f.json", R"([{"text": ")" + document(4) + "\"}]");
  write("in/g.txt", document(5));
  write("in/h.txt", words(80000, 9));
  write("in/i.jsonl", "");
  // The content tells the compression, and a whole file is copied.
  succeed(
      "gzip in/deep/b.jsonl in/h.txt && gzip < in/a.jsonl > in/a && "
      "rm in/a.jsonl");
  expect_said("dedup in --field text -o out/", {"92 kept, 13 duplicates"});
  EXPECT_EQ(files_in("out"),
            "./a\n./deep/b.jsonl.gz\n./e.csv\n./f.json\n./h.txt.gz\n"
            "./i.jsonl\n");
  EXPECT_EQ(succeed("gzip -d < out/a").out, json_lines(0, 50));
  EXPECT_EQ(succeed("gzip -d < out/deep/b.jsonl.gz").out, json_lines(50, 90));
  EXPECT_EQ(read("out/e.csv"), head + row);
  EXPECT_EQ(read("out/f.json"), "[\n]\n");
  EXPECT_EQ(read("out/h.txt.gz"), read("in/h.txt.gz"));
}

TEST_F(ProgramFolder, ItsBytesDoNotDependOnTheThreads) {
  for (const std::string name : {"c.gz", "d.zst", "e.xz", "f.bz2"}) {
    write("part", json_lines(0, 90) + "{\"text\": \"" + name + "\"}\n");
    run("dedup part -o in/" + name);
  }
  for (const std::string memory : {"40M", "4G"}) {
    const std::string dedup = "dedup in --annotate of --memory " + memory;
    run(dedup + " --threads 1 -o one/");
    run(dedup + " --threads 3 -o three/");
    succeed("diff -r one three && rm -r one three");
  }
  run("dedup in -o out/");
  expect_said("dedup out",
              {"94 kept, 0 duplicates", "(gzip)", "(zstd)", "(xz)", "(bzip2)"});
}

TEST_F(ProgramFolder, ANamedFileLosesItsFolders) {
  succeed("mkdir out");
  run("dedup in/deep/b.jsonl in/a.jsonl -o out");
  EXPECT_EQ(files_in("out"), "./a.jsonl\n./b.jsonl\n");
  EXPECT_EQ(read("out/a.jsonl"), json_lines(10, 50));
}

TEST_F(ProgramFolder, RefusesBeforeReading) {
  succeed("mkdir -p other full empty && touch full/x other/deep other/deep.x");
  write("in/0.jsonl", "reading this would be another error\n");
  expect_error("dedup in in/deep full other -o out/", 2, "need the name deep ");
  succeed("mv other/deep other/a.jsonl");
  expect_error("dedup in other -o out/", 2, "need the name a.jsonl");
  expect_error("dedup in -o full/", 2, "exists");
  expect_error("dedup in -o full/x/", 2, "exists");
  expect_error("dedup in -o in/out/", 2, "is inside in");
  expect_error("dedup in - -o out/", 2, "stdin has no name");
  EXPECT_PRED2(has, shell("cd empty && tabsketch dedup ../in -o .").err,
               "is the working folder");
  EXPECT_EQ(succeed("ls -A").out, ".err\n.out\nempty\nfull\nin\nother\n");
}

TEST_F(ProgramFolder, RefusesAMountPoint) {
  // The mounts exist only in a namespace of the test's own.
  const std::string within = "unshare -rm sh -c 'mount --bind ";
  succeed("mkdir from to && touch a b");
  if (shell(within + "from to'").status != 0) GTEST_SKIP() << "needs unshare";
  write("in/0.jsonl", "reading this would be another error\n");
  const std::string dedup = " && \"$0\" dedup in -o $1' '" TABSKETCH_TOOL "' ";
  EXPECT_PRED2(has, shell(within + "from to" + dedup + "to/").err,
               "mount point");
  EXPECT_PRED2(has, shell(within + "a b" + dedup + "b").err, "mount point");
  succeed("rm in/0.jsonl && " + within + "from to" + dedup + "to/new/");
  EXPECT_EQ(read("from/new/a.jsonl"), json_lines(0, 50));
}

TEST_F(ProgramFolder, AFailedWriteLeavesNothing) {
  // A limit on the size of files stands for a full disk.
  const Outcome full = shell("ulimit -f 4; tabsketch dedup in -o new/out/");
  EXPECT_EQ(full.status, 1);
  EXPECT_PRED2(has, full.err, "File too large");
  EXPECT_EQ(succeed("ls -A").out, ".err\n.out\nin\n");
}

TEST_F(ProgramFolder, ASignalWhileWritingLeavesNothing) {
  if (shell("strace true").status != 0) GTEST_SKIP() << "needs strace";
  // The first folder that is made is the trial's, and the second the draft.
  const Outcome outcome = shell(
      "strace -o /dev/null -e inject=/^mkdir:signal=TERM:when=2 "
      "'" TABSKETCH_TOOL "' dedup in --threads 1 -o out/; echo $?; ls -A");
  EXPECT_EQ(outcome.out, "143\n.err\n.out\nin\n");
}

TEST_F(ProgramFolder, FewFilesAreOpenAtOnce) {
  for (int i = 0; i < 60; ++i) {
    write("in/z" + std::to_string(i), json_lines(i, i + 2));
  }
  succeed("ulimit -n 16; tabsketch dedup in --threads 32 -o out/");
  EXPECT_EQ(files_in("out"), files_in("in"));
}

TEST_F(ProgramFolder, LeavesOutBadRecordsOnly) {
  write("in/a.jsonl", json_lines(0, 20) + "bad\n" + json_lines(20, 50));
  run("dedup in --skip-bad -o out/");
  EXPECT_EQ(read("out/a.jsonl"), json_lines(0, 50));
  EXPECT_EQ(read("out/deep/b.jsonl"), json_lines(50, 90));
}

}  // namespace
}  // namespace tabsketch::program
