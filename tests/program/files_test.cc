// Which files are read, under which names, and which are refused or skipped.

#include <gtest/gtest.h>

#include <random>
#include <string>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

using ProgramFiles = ProgramTest;
using std::string_literals::operator""s;

std::string noise(unsigned seed, unsigned values = 256) {
  std::mt19937 random(seed);
  std::string bytes(4000, '\0');
  for (char& byte : bytes) byte = static_cast<char>(random() % values);
  return bytes;
}

TEST_F(ProgramFiles, HiddenFilesAreSkippedAndCounted) {
  succeed("mkdir -p export/.git && touch export/_SUCCESS");
  write("export/part-0.jsonl", json_lines());
  write("export/.part-0.jsonl.crc", "crc\0\0\0\2\0"s + noise(1));
  write("export/.git/HEAD", "ref: refs/heads/main\n");
  EXPECT_EQ(expect_said("dedup export -o -", {"skipped 3 hidden"}).out,
            json_lines(0, 90));
  expect_said("dedup export/.git", {"1 document"});
  expect_said("dedup export --input text", {"4 documents"});
  write("export/__init__.py", "pass");
  expect_said("dedup export", {"101 documents"});
}

TEST_F(ProgramFiles, BinaryFilesInAFolderAreSkippedAndCounted) {
  succeed("mkdir d");
  for (const unsigned i : {0, 1, 2}) {
    write("d/" + std::to_string(i) + ".bmp",
          "BM6\x04\0\0\0\0\0\0"s + noise(i, 2));
  }
  write("d/white.bmp", "BM6\x04\0\0\0\0\0\0"s + std::string(4000, '\xFF'));
  write("d/random", noise(3));
  EXPECT_EQ(
      expect_said("dedup d", {"0 documents", "skipped 5 binary files"}).out,
      "");
  expect_error("count d", 1, "all of the input was skipped");
  expect_said("dedup d --input text", {"5 documents"});
  write("d/data", "PAR1\x15" + noise(4));
  write("d/log", words(0, 50) + "\0\x1B[0m"s);
  expect_said("dedup d",
              {"1 document", "1 binary Parquet file", "d/data: skipped"});
}

TEST_F(ProgramFiles, UnsupportedFormatsAreRefusedByName) {
  for (const auto& [start, message] :
       std::initializer_list<std::pair<std::string, std::string>>{
           {"PAR1\x15\x04", "Parquet data, not text; export it"},
           {"PK\x03\x04", "zip data, not text; unpack it"},
           {"\x04\x22\x4D\x18", "lz4 -dc"},
           {"%PDF-1.7\n", "PDF data, not text; extract its text"},
           {std::string(257, 'a') + "ustar\0"s, "tar data"},
           {"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
           {noise(5), "binary data, not text; --input text"}}) {
    write("file", start + words(0, 100));
    succeed("gzip < file > file.gz");
    for (const std::string command :
         {"count file", "count --input lines file.gz", "dedup - < file"}) {
      expect_error(command, 1, message);
    }
    EXPECT_GT(run("count --json --input text file").number("distinct"), 90);
  }
  write("keys.npy", "\x93NUMPY\x01\0"s);
  expect_error("count --input u64 keys.npy", 1, "NumPy");
  write("prose", "ORCS and GIF8 are words, and so is PAR1");
  EXPECT_EQ(run("count prose").err, "");
}

TEST_F(ProgramFiles, SequencesGetAWarning) {
  write("a.fa", ">s\nACGTACGTACGTACGTACGTTTGA\nACGT\n");
  write("b.fq", "@s\nACGTACGTACGTACGTACGTTTGA\n+\nIIII\n");
  expect_said("compare a.fa b.fq",
              {"a.fa: FASTA is read as words", "b.fq: FASTQ is"});
  write("mail", "> you wrote\nthat this is a long line of words\n");
  EXPECT_EQ(run("count mail").err, "");
}

TEST_F(ProgramFiles, AFileIsOneDocumentUnderAllItsNames) {
  succeed("mkdir -p d/real && ln -s real/a d/link && ln -s real d/alias");
  write("d/real/a", document(0));
  write("d/real/b", document(1));
  for (const std::string paths :
       {"d", "d d/real/a d", "d/link d/alias/ d/real"}) {
    EXPECT_EQ(
        expect_said("dedup -o - " + paths, {"2 documents", "repeated path"})
            .out,
        "d/real/a\nd/real/b\n");
  }
  EXPECT_EQ(run("dedup d/link -o -").out, "d/link\n");
}

TEST_F(ProgramFiles, PathsAreTakenAsTyped) {
  succeed(
      "mkdir old '[old]' && touch old/x '[old]/y' ++ %% ./-b count '[a,b]'");
  EXPECT_EQ(run("dedup -o - '[old]' ++ %% count '[a,b]' -- -b").out,
            "[old]/y\n++\n%%\ncount\n[a,b]\n-b\n");
  write("a", "x\n");
  write("b", "y\n");
  EXPECT_EQ(run("count --json --input lines a -- b").number("distinct"), 2);
  write("c.jsonl", R"({"[f]": "x"})");
  run("dedup --field '[f]' c.jsonl -o '[kept]'");
  EXPECT_EQ(read("[kept]"), read("c.jsonl") + "\n");
}

TEST_F(ProgramFiles, NamesCannotSteerATerminal) {
  write("a\x7F\u009B\x9B\\n\x1B", "text");
  EXPECT_EQ(run("dedup a* -o -").out, R"(a\u007f\u009b\x9b\\n\u001b)"
                                      "\n");
}

TEST_F(ProgramFiles, CountAndCompareTakeFolders) {
  succeed("mkdir d");
  write("d/a", words(0, 50));
  write("d/b", words(100, 50));
  EXPECT_TRUE(run("sketch d -o -").out == run("sketch d/a d/b -o -").out);
  EXPECT_NEAR(run("compare d d/a --json --sketch bottomk").number("jaccard"),
              0.5, 1e-9);
}

TEST_F(ProgramFiles, FewFilesAreOpenAtOnce) {
  succeed(
      "mkdir d && cd d && touch $(seq 200) && for i in $(seq 200); do echo $i "
      "> n$i; done");
  EXPECT_EQ(succeed("ulimit -n 32; tabsketch count d/* --threads 4 --sketch "
                    "bottomk --json")
                .number("distinct"),
            200);
}

TEST_F(ProgramFiles, ANonBlockingStdinIsWaitedFor) {
  // dd sets the flag on the pipe that it shares with the program.
  if (shell("dd iflag=nonblock count=0").status != 0)
    GTEST_SKIP() << "needs GNU dd";
  EXPECT_EQ(succeed("(sleep 0.3; echo a; echo b) | (dd iflag=nonblock count=0; "
                    "tabsketch count --input lines --json -)")
                .number("distinct"),
            2);
}

TEST_F(ProgramFiles, ThreadsFollowTheAffinity) {
  if (shell("taskset -c 0 ls /proc/self/task").status != 0)
    GTEST_SKIP() << "needs Linux and CPU 0";
  // It waits in its reading of the pipe, with all of its threads started.
  const std::string out =
      succeed("mkfifo in; taskset -c 0 '" TABSKETCH_TOOL
              "' index in -o i.tsk & exec 3> in; sleep 0.2; ls /proc/$!/task | "
              "wc -l; exec 3>&-; wait")
          .out;
  EXPECT_EQ(out, "1\n");
}

TEST_F(ProgramFiles, ASizeInOtherUnitsGetsAHint) {
  expect_error("count a --max-record 1GG", 2, "as in 512M or 1G");
}

}  // namespace
}  // namespace tabsketch::program
