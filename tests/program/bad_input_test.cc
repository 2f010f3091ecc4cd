// What --skip-bad passes over and what it must not, and files that change.

#include <gtest/gtest.h>

#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

class ProgramBadInput : public ProgramTest {
 protected:
  double documents_in(const std::string& arguments) const {
    return run("index -o counted.tsk " + arguments +
               " && tabsketch info counted.tsk --json")
        .number("documents");
  }

  void expect_no_hint(const std::string& arguments) const {
    const Outcome outcome = shell("tabsketch " + arguments);
    EXPECT_EQ(outcome.status, 1) << arguments;
    EXPECT_FALSE(has(outcome.err, "--skip-bad")) << outcome.err;
  }

  // The job has come to the pipe, and so has listed its files, when `change`
  // runs. With one thread it has also read those before the pipe.
  Outcome changing(const std::string& change,
                   const std::string& arguments) const {
    write("c.jsonl", json_lines());
    return shell("rm -f pipe; mkfifo pipe; (exec 3> pipe; cat filler >&3; " +
                 change + ") & tabsketch " + arguments +
                 " --threads 1 --skip-bad; status=$?; wait; exit $status");
  }
};

TEST_F(ProgramBadInput, OnlyTheLongRecordIsSkipped) {
  const std::string long_text = words(0, 100'000);
  const std::string long_record = R"({"text": ")" + long_text + "\"}";
  std::string array = "[" + long_record;
  std::string table = "text,n\n\"" + long_text + "\",0\n";
  for (int i = 0; i < 100; ++i) {
    array += ",\n" + json_lines(i, i + 1);
    table += document(i) + ",1\n";
  }
  succeed("mkdir shards");
  write("shards/a.json", long_record + "\n" + json_lines());
  write("shards/b", json_lines(0, 50) + long_record + "\n" + json_lines(50));
  write("shards/c.json", array + "]");
  write("shards/d.csv", table);
  const std::string options = " --max-record 100K --skip-bad";
  EXPECT_EQ(documents_in("shards" + options), 400);
  succeed("gzip shards/*");
  EXPECT_EQ(documents_in("shards" + options), 400);
  expect_said("count shards" + options, {"skipped 4 bad"});
  write("indented", "{\n " + long_record.substr(1) + "\n" + json_lines());
  EXPECT_EQ(documents_in("indented" + options), 100);
}

TEST_F(ProgramBadInput, ABadFirstLineCostsOnlyItself) {
  succeed("mkdir shards");
  write("shards/cut", "{\"text\": \"it ends he\n" + json_lines());
  write("shards/other.json", "{\"title\": \"a\"}\n" + json_lines());
  write("shards/zeros.jsonl", std::string(5000, '\0') + "x\n" + json_lines());
  EXPECT_EQ(documents_in("shards --skip-bad"), 300);
}

TEST_F(ProgramBadInput, AFileThatMayHoldSoundRecordsIsNotSkipped) {
  write("good.jsonl", json_lines());
  write("t.csv", "id,body\n" + words(0, 1000, ",a\n"));
  expect_error("dedup good.jsonl t.csv --max-record 1K --skip-bad", 1,
               "may hold sound records");
  write("quotes.csv", "id,text\n1,\"a\n2,b\n3,c\",d\n4,e\n");
  expect_error("dedup quotes.csv --skip-bad", 1, "--quotes none");
  write("body.jsonl", "{\"body\": \"a\"}\n{\"body\": \"b\"}\n");
  expect_said("dedup good.jsonl body.jsonl --skip-bad",
              {"body.jsonl: none of its records is good"});
}

TEST_F(ProgramBadInput, SkippingIsRecommendedOnlyAmongGoodRecords) {
  write("a.jsonl", json_lines() + "oops\n");
  expect_error("dedup a.jsonl", 1, "(--skip-bad would go on)");
  expect_no_hint("dedup a.jsonl --field body");
  write("t.csv", "id,body\n1,a\n");
  expect_no_hint("dedup t.csv --field text");
  write("t.parquet", "PAR1\x15 and so on");
  expect_no_hint("dedup t.parquet");
}

TEST_F(ProgramBadInput, AFaultOfTheMachineIsNotSkipped) {
  if (shell("test -r /proc/self/mem").status != 0)
    GTEST_SKIP() << "needs a file that gives EIO";
  write("a.jsonl", json_lines());
  for (const std::string command : {"count", "dedup"}) {
    expect_error(command + " a.jsonl /proc/self/mem --skip-bad", 1,
                 "/proc/self/mem: ");
    run(command + " a.jsonl missing --skip-bad");
  }
}

TEST_F(ProgramBadInput, ThreadsNeverTakeAllDescriptors) {
  write("shard", json_lines() + json_lines() + json_lines());
  succeed(
      "mkdir many && gzip shard && for i in $(seq 40); do cp shard.gz many/$i; "
      "done");
  const Outcome outcome = succeed(
      "ulimit -n 16 && tabsketch dedup many --threads 32 --skip-bad -o kept");
  EXPECT_FALSE(has(outcome.err, "many/")) << outcome.err;
  EXPECT_EQ(read("kept"), json_lines(0, 90));
  // With no descriptor to spare, the job fails and skips nothing.
  const Outcome starved =
      shell("ulimit -n 4 && tabsketch dedup many --skip-bad -o starved");
  EXPECT_NE(starved.status, 0);
  EXPECT_FALSE(has(starved.err, "skipped")) << starved.err;
}

TEST_F(ProgramBadInput, ADamagedSketchOrIndexIsNotSkipped) {
  write("a.jsonl", json_lines());
  for (const std::string command : {"sketch", "index"}) {
    run(command + " a.jsonl -o old");
    const std::string sound = read("old");
    for (const std::size_t damaged : {1, 8, 200}) {
      write("old", std::string(damaged, '\0') + sound.substr(damaged));
      expect_error(command + " old a.jsonl --skip-bad -o new", 1, "old: ");
    }
    write("empty.tsk", "");
    expect_error(command + " empty.tsk a.jsonl --skip-bad -o new", 1,
                 "it is empty");
    expect_error(command + " missing.tsk a.jsonl --skip-bad -o new", 1,
                 "missing.tsk");
    succeed("test ! -e new");
  }
}

TEST_F(ProgramBadInput, EveryCommandNoticesAChange) {
  write("filler", std::string(1 << 20, '\n'));
  write("other.jsonl", json_lines(0, 10));
  run("index other.jsonl -o index.tsk");
  write("out", "old");
  for (const std::string change :
       {"head -n 5 other.jsonl > c.jsonl", "cat other.jsonl >> c.jsonl",
        "cp c.jsonl new && mv new c.jsonl",
        // The same size, and the same time of modification.
        "cp -p c.jsonl was && sleep 0.02 && tr w v < was > c.jsonl && touch -r "
        "was c.jsonl"}) {
    for (const std::string arguments :
         {"count pipe c.jsonl", "sketch c.jsonl pipe -o out",
          "index c.jsonl pipe -o out", "query index.tsk c.jsonl pipe",
          "dedup c.jsonl pipe"}) {
      const Outcome outcome = changing(change, arguments + " --input jsonl");
      EXPECT_EQ(outcome.status, 1) << arguments << '\n' << change;
      EXPECT_PRED2(has, outcome.err, "c.jsonl: the file changed") << arguments;
    }
  }
  EXPECT_EQ(read("out"), "old");
  EXPECT_EQ(changing("true", "count c.jsonl pipe --input jsonl").status, 0);
}

TEST_F(ProgramBadInput, TheShellMaySendOutputIntoTheFolder) {
  succeed(
      "mkdir d && printf 'caf\\351' > d/a && tabsketch count d > d/out 2> "
      "d/log");
  EXPECT_PRED2(has, read("d/log"), "Windows-1252");
}

TEST_F(ProgramBadInput, ZstdSaysWhatItNeeds) {
  using std::string_literals::operator""s;
  // Frames of one raw block. The first names dictionary 7.
  const std::string block = "\x19\0\0abc"s;
  write("d.zst", "\x28\xB5\x2F\xFD\x01\0\x07"s + block);
  expect_error("count d.zst --skip-bad", 1,
               "d.zst: the zstd data is made with a dictionary");
#if defined(__linux__) && !defined(TABSKETCH_SANITIZED)
  write("w.zst", "\x28\xB5\x2F\xFD\0\xA8"s + block);  // A window of 2 GiB.
  const Outcome outcome = shell(
      "ulimit -v 1000000 && tabsketch count w.zst --skip-bad --threads 1");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_PRED2(has, outcome.err,
               "w.zst: the zstd data is made with a window that does not fit");
#endif
}

}  // namespace
}  // namespace tabsketch::program
