#include "tools/verify/environment.h"

#include <gtest/gtest.h>

namespace tabsketch::verify {
namespace {

TEST(Environment, IsAsTheLibraryExpects) {
  Findings findings;
  check_cpu_detection(internal::this_cpu(), findings);
  check_unicode(findings);
  for (const auto& [where, what] : findings.failures) {
    ADD_FAILURE() << where << ": " << what;
  }
  EXPECT_EQ(findings.cases, 2U);
}

TEST(Environment, AFeatureThatOnlyTheCpuReportsIsAFailure) {
  internal::Cpu cpu;
  cpu.disputed = "AVX2";
  Findings findings;
  check_cpu_detection(cpu, findings);
  EXPECT_NE(findings.failures["cpu detection"].find("AVX2"), std::string::npos);
}

}  // namespace
}  // namespace tabsketch::verify
