// What the jobs promise a caller other than the program. How they read and
// write files is tested through the program, in tests/program.

#include <gtest/gtest.h>

#include <algorithm>
#include <csignal>
#include <functional>
#include <set>
#include <string>
#include <thread>
#include <tuple>
#include <vector>

#include "tabsketch/corpus/dedup_job.h"
#include "tabsketch/corpus/index_job.h"
#include "tabsketch/corpus/sketch_job.h"
#include "tests/program/program.h"

namespace tabsketch::corpus {
namespace {

using program::json_lines;

class CorpusJob : public program::ProgramTest {
 protected:
  void SetUp() override {
    ProgramTest::SetUp();
    succeed("mkdir shards out");
    write("shards/a.jsonl", json_lines(0, 50));
    write("shards/b.jsonl", json_lines(50, 100));
    succeed("gzip shards/b.jsonl");
  }

  DedupJob dedup_job(const std::string& output = "out/kept") const {
    return {.paths = {path("shards")},
            .output = path(output),
            .reading = {.id_field = "id"}};
  }
};

TEST_F(CorpusJob, DedupEqualsTheProgram) {
  DedupJob job = dedup_job("out/kept.zst");
  std::string lines;
  job.found = [&](const Duplicate& found) {
    EXPECT_EQ(found.later.number, found.earlier.number + 90);
    EXPECT_EQ(found.similarity, 1);
    EXPECT_TRUE(found.later.name.is_number);
    lines +=
        found.earlier.name.text + "\n\t1.000\t" + found.later.name.text + "\n";
  };
  const DedupJob::Summary summary = corpus::run(job);
  EXPECT_EQ(std::tuple(summary.read.documents, summary.kept, summary.found,
                       summary.clusters),
            std::tuple(100, 90, 10, 10));
  EXPECT_EQ(lines, run("dedup shards --id-field id").out);
  run("dedup shards -o kept.zst");
  EXPECT_TRUE(read("out/kept.zst") == read("kept.zst"));
}

TEST_F(CorpusJob, AgainstNumbersItsIndexesFirst) {
  write("x.jsonl", json_lines(20, 23));
  write("y.jsonl", json_lines(10, 12));
  corpus::run(IndexJob{.paths = {path("x.jsonl")}, .output = path("x.tsk")});
  DedupJob job = dedup_job();
  job.against = {{path("y.jsonl")}, {path("x.tsk")}};
  std::vector<std::pair<std::uint64_t, std::uint64_t>> outside;
  job.found = [&](const Duplicate& found) {
    if (found.against)
      outside.emplace_back(found.earlier.number, found.later.number);
  };
  const DedupJob::Summary summary = corpus::run(job);
  EXPECT_EQ(outside,
            (decltype(outside){{0, 20}, {1, 21}, {2, 22}, {3, 10}, {4, 11}}));
  EXPECT_EQ(std::tuple(summary.against_documents, summary.against_matches,
                       summary.kept),
            std::tuple(5, 5, 85));
}

TEST_F(CorpusJob, IndexesAndQueries) {
  const IndexJob::Summary made =
      corpus::run(IndexJob{.paths = {path("shards")},
                           .output = path("a.tsk"),
                           .sketching = {.seed = 7}});
  EXPECT_EQ(made.documents, 100);
  write("q", program::document(3));
  std::vector<std::uint64_t> ids;
  const QueryJob job = {.index = path("a.tsk"),
                        .paths = {path("q")},
                        .found = [&](const DocumentName& name, auto matches) {
                          EXPECT_EQ(name.text, path("q"));
                          for (const NamedMatch& match : matches)
                            ids.push_back(match.id);
                        }};
  EXPECT_EQ(corpus::run(job).matched, 1);
  EXPECT_EQ(ids, (std::vector<std::uint64_t>{3, 93}));
}

TEST_F(CorpusJob, ASketchNeedNotBeStored) {
  const LoadedSketch all = corpus::run(SketchJob{.paths = {path("shards")}});
  const std::vector<std::uint8_t> bytes = to_bytes(all.sketch, all.label);
  EXPECT_TRUE(run("sketch shards -o -").out ==
              std::string(bytes.begin(), bytes.end()));
}

TEST_F(CorpusJob, EachRunHasMessagesOfItsOwn) {
  write("shards/c.jsonl", "{\"id\": 1, \"text\": \"caf\xE9\"}\nbad\n");
  DedupJob job = dedup_job();
  job.reading.skip_bad = true;
  for (int repeat = 0; repeat < 2; ++repeat) {
    std::vector<Message> messages;
    const auto collect = [&](const Message& each) { messages.push_back(each); };
    EXPECT_EQ(corpus::run(job, {.message = collect}).read.bad, 1);
    ASSERT_EQ(messages.size(), 3);
    EXPECT_TRUE(messages[0].is_warning);
    EXPECT_PRED2(has, messages[0].text, "Windows-1252");
    EXPECT_FALSE(messages[1].is_warning);
    EXPECT_PRED2(has, messages[1].text, "c.jsonl:2: not a JSON object");
  }
}

TEST_F(CorpusJob, ProgressIsReportedOnTheCallersThread) {
  std::set<std::string> steps;
  const auto progress =
      [&, caller = std::this_thread::get_id()](const Progress& now) {
        EXPECT_EQ(std::this_thread::get_id(), caller);
        EXPECT_LE(now.share.value_or(0), 1);
        if (now.documents == 100) steps.emplace(now.step);
      };
  corpus::run(dedup_job(), {.threads = 3, .progress = progress});
  EXPECT_EQ(steps, (std::set<std::string>{"sketching", "grouping", "loading",
                                          "checking", "writing"}));
}

// Throws from the first report, then from the second, until the job gets
// through.
TEST_F(CorpusJob, CancellingAtAnyPointLeavesTheOldOutput) {
  struct Cancelled {};
  run("index shards -o a.tsk");
  const std::string out = path("out/kept");
  const std::vector<std::function<void(const RunOptions&)>> jobs = {
      [&](const auto& how) { corpus::run(dedup_job(), how); },
      [&](const auto& how) {
        corpus::run(IndexJob{{path("shards")}, out}, how);
      },
      [&](const auto& how) {
        corpus::run(SketchJob{{path("shards")}, out}, how);
      },
      [&](const auto& how) {
        corpus::run(MergeJob{{path("a.tsk")}, out}, how);
      }};
  for (const auto& job : jobs) {
    write("out/kept", "old\n");
    int reports = 0;
    for (bool finished = false; !finished;) {
      int left = ++reports;
      const auto progress = [&](const Progress&) {
        if (--left == 0) throw Cancelled();
      };
      try {
        job({.threads = 2, .progress = progress});
        finished = true;
        EXPECT_GT(left, 0);
      } catch (const Cancelled&) {
        ASSERT_EQ(succeed("ls -A out; cat out/kept").out, "kept\nold\n");
      }
    }
    EXPECT_GT(reports, 1);
  }
}

TEST_F(CorpusJob, CancellingTheWritingLeavesNoFolder) {
  struct Cancelled {};
  int reports = 1;
  for (;; ++reports) {
    int left = reports;
    const auto progress = [&](const Progress& now) {
      if (now.step == "writing" && --left == 0) throw Cancelled();
    };
    try {
      corpus::run(dedup_job("out/new/"), {.threads = 2, .progress = progress});
      break;
    } catch (const Cancelled&) {
      ASSERT_EQ(succeed("ls -A out").out, "");
    }
  }
  EXPECT_GT(reports, 1);
  EXPECT_EQ(succeed("ls -A out/new").out, "a.jsonl\nb.jsonl.gz\n");
}

TEST_F(CorpusJob, SeveralRunAtOnceAndLeaveSignalsAlone) {
  const auto before = std::signal(SIGTERM, SIG_DFL);
  std::thread other([&] { corpus::run(dedup_job("out/other")); });
  corpus::run(dedup_job());
  other.join();
  EXPECT_EQ(std::signal(SIGTERM, before), SIG_DFL);
  EXPECT_EQ(read("out/kept"), json_lines(0, 90));
  EXPECT_EQ(read("out/other"), json_lines(0, 90));
}

TEST_F(CorpusJob, RefusesOptionsThatCannotBeHonoured) {
  const std::vector<std::string> paths = {path("shards")};
  const std::vector<DedupJob> wrong = {
      {},
      {.paths = paths, .output = path("x"), .pairs = true},
      {.paths = paths, .reading = {.whole = true}},
      {.paths = paths, .containment = 0.5},
      {.paths = paths, .keep = DedupKeep::kHighest},
      {.paths = paths, .keep_field = "id"},
      {.paths = paths, .exact = true, .estimate = true},
      {.paths = paths, .against_fields = {"url"}},
      {.paths = paths, .against = {{paths[0]}}, .containment = -1},
      {.paths = paths,
       .pairs = true,
       .against = {{paths[0]}},
       .containment = 0.5}};
  for (const DedupJob& job : wrong)
    EXPECT_THROW(corpus::run(job), InvalidArgument);
  EXPECT_THROW(corpus::run(IndexJob{.paths = paths}), InvalidArgument);
  EXPECT_THROW(corpus::run(CompareJob{.paths = paths}), InvalidArgument);
  EXPECT_THROW(corpus::run(CountJob{}), InvalidArgument);
  EXPECT_THROW(corpus::run(MergeJob{.output = path("x")}), InvalidArgument);
}

}  // namespace
}  // namespace tabsketch::corpus
