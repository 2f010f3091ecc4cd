#include "tools/report/report.h"

#include <gtest/gtest.h>

#include <sstream>
#include <string>
#include <vector>

namespace tabsketch::bench {
namespace {

verify::Verdict passed() {
  return {.ok = true, .targets = {"portable"}, .cases = 7};
}

// One for each task. The default family takes 2 ns an item, and the
// reference 50.
std::vector<Timing> timings_with_aes_at(double nanoseconds) {
  std::vector<Timing> timings;
  for (const Task& task : all_tasks()) {
    timings.push_back({task.name, task.title, task.item, {}});
    for (const HashFamily family : task.families) {
      const bool is_default = family == HashFamily::kMixedTabulation;
      timings.back().families[family] = {is_default ? 2 : nanoseconds, 50};
    }
  }
  return timings;
}

std::string printed(const std::vector<Timing>& timings, bool json) {
  std::ostringstream out;
  EXPECT_EQ(print_report(passed(), timings, json, out), 0);
  return out.str();
}

TEST(Report, RecommendsTheGuaranteeUnlessItIsMuchSlower) {
  EXPECT_EQ(advise(timings_with_aes_at(2.4)).family, HashFamily::kAesCmac);
  const Advice slow = advise(timings_with_aes_at(2.6));
  EXPECT_EQ(slow.family, HashFamily::kMixedTabulation);
  EXPECT_NEAR(slow.time_of_aes_cmac, 1.3, 1e-12);
}

TEST(Report, FitsEightyColumns) {
  for (const double nanoseconds : {1.0, 20000.0}) {
    std::istringstream lines(printed(timings_with_aes_at(nanoseconds), false));
    for (std::string line; std::getline(lines, line);) {
      // These two are as long as their makers like.
      if (line.starts_with("- CPU") || line.starts_with("- Build")) continue;
      EXPECT_LE(line.size(), 80U) << line;
    }
  }
}

TEST(Report, GivesTimesAndRatiosToTheReference) {
  const std::string text = printed(timings_with_aes_at(1), false);
  for (const char* part :
       {"| HyperLogLog               |  2.00 |  1.00 |",
        "| HyperLogLog               |  25.0 |  50.0 |", "Pick `aes-cmac`"}) {
    EXPECT_NE(text.find(part), std::string::npos) << part << '\n' << text;
  }
  EXPECT_NE(printed(timings_with_aes_at(1), true)
                .find(R"({"name": "strings", "family": "aes", "per": "string",)"
                      R"( "ns": 1, "reference_ns": 50})"),
            std::string::npos);
}

TEST(Report, FailsWithVerification) {
  const verify::Verdict verdict = {.failures = {"a kernel: differs"}};
  for (const bool json : {false, true}) {
    std::ostringstream out;
    EXPECT_EQ(print_report(verdict, {}, json, out), 1);
    EXPECT_NE(out.str().find("a kernel: differs"), std::string::npos);
    EXPECT_NE(out.str().find(json ? "\"ok\": false" : "FAILED"),
              std::string::npos);
  }
}

TEST(Report, EveryTaskRunsOnEachOfItsFamilies) {
  for (const Task& task : all_tasks()) {
    for (const HashFamily family : task.families) {
      EXPECT_NO_THROW(task.library.prepare(family)()) << task.name;
      EXPECT_NO_THROW(task.reference.prepare(family)()) << task.name;
    }
  }
}

}  // namespace
}  // namespace tabsketch::bench
