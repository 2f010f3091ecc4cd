#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "kernels/registry.h"
#include "tabsketch/cpu.h"
#include "tools/verify/commands.h"
#include "tools/verify/differential.h"
#include "tools/verify/known_answers.h"

namespace tabsketch::verify {
namespace {

const std::map<std::string, std::string> kNoFailures;

std::vector<std::string> kernel_names() {
  std::vector<std::string> names;
  internal::for_each_kernel(
      [&](auto kernel) { names.push_back(kernel.name()); });
  return names;
}

Subject subject_named(const std::string& name) {
  const std::vector<Subject> subjects = all_subjects();
  return *std::ranges::find(subjects, name, &Subject::name);
}

class Differential : public testing::TestWithParam<std::string> {};

TEST_P(Differential, EveryVariantEqualsTheReference) {
  Findings findings;
  check_kernel(subject_named(GetParam()), 20261220, Depth::kThorough, findings);
  EXPECT_EQ(findings.failures, kNoFailures);
  EXPECT_EQ(findings.targets.size(), targets_to_check().size());
}

INSTANTIATE_TEST_SUITE_P(Registry, Differential,
                         testing::ValuesIn(kernel_names()),
                         [](const auto& test) { return test.param; });

TEST(KnownAnswers, RegeneratingChangesNothing) {
  const std::string fresh = regenerate_answers();
  if (fresh == committed_answers()) return;
  const std::string path = testing::TempDir() + "known_answers.json";
  std::ofstream(path, std::ios::binary) << fresh;
  FAIL() << "the references now give the answers in " << path;
}

TEST(KnownAnswers, AChangedAnswerFails) {
  const Algorithm algorithm = all_algorithms().front();
  std::string answers(committed_answers());
  const std::size_t entry = answers.find('"' + algorithm.name + '"');
  ASSERT_NE(entry, std::string::npos);
  answers[answers.find("\"},", answers.find("checksum", entry)) - 1] ^= 1;
  Findings findings;
  check_known_answers(algorithm, answers, findings);
  EXPECT_EQ(findings.failures.size(), findings.cases / 2);
}

using Simple32 = internal::SimpleKernel<std::uint32_t, 8>;

template <std::size_t kPosition, bool kPastTheEnd>
std::size_t wrong_kernel(const Simple32::Tables& tables,
                         const std::uint32_t* keys, std::size_t count,
                         std::uint32_t* out) {
  internal::variants_of<Simple32>(internal::Target::kPortable)
      .scalar(tables, keys, count, out);
  if (kPastTheEnd || count > kPosition)
    out[kPastTheEnd ? count : kPosition] ^= 1;
  return count;
}

Subject with_wrong_kernel(internal::KernelFunction<Simple32> function) {
  Subject subject = subject_named("simple32");
  subject.variants.push_back({internal::Target::kPortable,
                              internal::Strategy::kGather,
                              reinterpret_cast<AnyFunction>(function)});
  return subject;
}

// The one failure also shows that all else in a whole run of `verify` passes.
TEST(Verify, NamesTheKernelVariantSeedAndPositionOfAWrongBit) {
  const Subject subject = with_wrong_kernel(wrong_kernel<37, false>);
  std::ostringstream report;
  EXPECT_EQ(run_verify({.seed = 99}, {&subject, 1}, report), 1);
  for (const char* part :
       {"FAILED kernel simple32, variant portable/gather: seed 99,",
        "position 37:", " 1 failures"}) {
    EXPECT_NE(report.str().find(part), std::string::npos) << report.str();
  }
}

TEST(VerifyDeathTest, AWritePastTheOutputHitsAGuardPage) {
  const Subject subject = with_wrong_kernel(wrong_kernel<0, true>);
  Findings findings;
  EXPECT_DEATH(check_kernel(subject, 0, Depth::kQuick, findings), "");
}

TEST(Verify, CpuReportsAChosenVariantOfTheActiveTargetForEveryKernel) {
  std::ostringstream report;
  ASSERT_EQ(run_cpu({.json = true}, report), 0);
  for (const std::string& name : kernel_names()) {
    const std::string entry =
        '"' + name + R"(": {"chosen": ")" + active_target() + '/';
    EXPECT_NE(report.str().find(entry), std::string::npos) << entry;
  }
}

TEST(Verify, CpuKeepsEachKernelsNameApartFromTheNextColumn) {
  std::ostringstream report;
  ASSERT_EQ(run_cpu({}, report), 0);
  for (const std::string& name : kernel_names()) {
    EXPECT_NE(report.str().find('\n' + name + "  "), std::string::npos) << name;
  }
}

}  // namespace
}  // namespace tabsketch::verify
