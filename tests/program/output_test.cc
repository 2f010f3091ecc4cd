// No output is lost, half written or mixed with messages.

#include <gtest/gtest.h>
#include <unistd.h>

#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

class ProgramOutput : public ProgramTest {
 protected:
  void SetUp() override {
    ProgramTest::SetUp();
    write("c.jsonl", json_lines());
    write("old", "old\n");
  }
};

TEST_F(ProgramOutput, SkippingEverythingLeavesTheOldFile) {
  for (const std::string command : {"dedup", "index", "sketch"}) {
    expect_error(command + " c.jsonl --field txet --skip-bad -o old", 1,
                 "all of the input was skipped");
  }
  EXPECT_EQ(read("old"), "old\n");
}

TEST_F(ProgramOutput, ADescriptorIsAppendedTo) {
  succeed("ln -s /dev/stdout link");
  std::string expected = "old\n";
  for (const std::string output :
       {"/dev/stdout >> old", "/dev/fd/3 3>> old", "link >> old"}) {
    run("dedup c.jsonl -o " + output);
    EXPECT_EQ(read("old"), expected += json_lines(0, 90)) << output;
  }
  expect_error("dedup c.jsonl -o /dev/stdout >> c.jsonl", 2, "would overwrite");
}

TEST_F(ProgramOutput, ClosedStreamsLeakNothingIntoIt) {
  write("c.jsonl", "bad\n" + json_lines());
  const std::string dedup = "dedup c.jsonl --skip-bad -o kept ";
  for (const std::string closed : {"2>&-", ">&-", "<&- >&- 2>&-"}) {
    run(dedup + closed);
    EXPECT_EQ(read("kept"), json_lines(0, 90)) << closed;
  }
  expect_error(dedup + "--json >&-", 1, "stdout: ");
  EXPECT_EQ(read("kept"), json_lines(0, 90));
  expect_error("count - <&-", 1, "stdin: ");
}

TEST_F(ProgramOutput, TheFirstFailedWriteEndsTheRun) {
  std::string copies;
  for (int i = 0; i < 300; ++i) copies += "the same\n";
  write("copies", copies);
  const Outcome pairs =
      shell("tabsketch dedup --input lines copies --pairs > /dev/full");
  EXPECT_EQ(pairs.status, 1);
  EXPECT_PRED2(has, pairs.err, "stdout: No space left");
  EXPECT_FALSE(has(pairs.err, "similar pair"));
  run("index c.jsonl -o c.tsk");
  const Outcome endless = shell(
      "yes $(seq 100) | tabsketch query c.tsk --input lines - > /dev/full");
  EXPECT_EQ(endless.status, 1);
}

TEST_F(ProgramOutput, NoSignalLeavesTheTemporaryFile) {
  succeed("mkdir out && cp old out/kept && mkfifo in");
  // A shell ignores SIGQUIT in its background jobs, so the sender is one. It
  // can open the pipe only after the output has been opened.
  for (const std::string signal : {"TERM", "HUP", "QUIT", "XCPU"}) {
    const Outcome outcome =
        succeed("ulimit -c 0; sh -c '(exec 3> in; kill -s " + signal +
                " $$) & exec \"$0\" "
                "dedup --input lines in -o out/kept' '" TABSKETCH_TOOL
                "'; ls -A out; cat out/kept");
    EXPECT_EQ(outcome.out, "kept\nold\n") << signal;
  }
}

TEST_F(ProgramOutput, LinksAreWrittenThrough) {
  succeed(
      "mkdir d && ln -s new d/dangling && ln -s ../old d/link && ln -s loop "
      "loop");
  run("dedup c.jsonl -o d/dangling");
  run("dedup c.jsonl -o d/link");
  succeed("test -L d/dangling && test -L d/link && cmp d/new old");
  EXPECT_EQ(read("old"), json_lines(0, 90));
  expect_error("dedup c.jsonl -o loop", 1, "loop: Too many levels");
}

TEST_F(ProgramOutput, AReplacedFileKeepsItsOwnerAndMode) {
  succeed(geteuid() == 0 ? "chmod 640 old && chown 12:34 old"
                         : "chmod 640 old");
  const std::string describe = "ls -ln old | awk '{print $1, $3, $4}'";
  const std::string before = succeed(describe).out;
  run("dedup c.jsonl -o old");
  EXPECT_EQ(succeed(describe).out, before);
}

TEST_F(ProgramOutput, TheFileAndThenItsFolderAreSynced) {
  if (shell("strace true").status != 0) GTEST_SKIP() << "needs strace";
  // LeakSanitizer cannot run in a traced process.
  succeed(
      "ASAN_OPTIONS=detect_leaks=0 strace -e trace=fsync,/rename -o calls "
      "'" TABSKETCH_TOOL "' dedup c.jsonl -o old");
  EXPECT_EQ(succeed("grep -oE '^(fsync|rename)' calls").out,
            "fsync\nrename\nfsync\n");
}

TEST_F(ProgramOutput, ItsNameMustNotMislead) {
  expect_error("dedup c.jsonl -o kept.parquet", 2,
               ".parquet files are not written");
  expect_said("dedup c.jsonl -o kept.csv", {"keep the form of the input"});
}

TEST_F(ProgramOutput, APipeNeedsRoomForItsCopy) {
  const Outcome outcome = shell(
      "cat c.jsonl | tabsketch dedup - --temp-dir missing --skip-bad -o old");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_PRED2(has, outcome.err, "missing: No such file");
  EXPECT_EQ(read("old"), "old\n");
}

TEST_F(ProgramOutput, AnInputThatChangesIsAnError) {
  // The pipe is opened after the file has been read for the first time.
  const Outcome outcome = shell(
      "mkfifo in; (exec 3> in; echo '{\"text\": \"\"}' >> c.jsonl) & "
      "tabsketch dedup c.jsonl in --input jsonl --threads 1 -o old");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_PRED2(has, outcome.err, "c.jsonl: the file changed");
  EXPECT_EQ(read("old"), "old\n");
}

}  // namespace
}  // namespace tabsketch::program
