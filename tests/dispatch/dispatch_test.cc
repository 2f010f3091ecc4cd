#include "dispatch/dispatch.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <iostream>
#include <set>

#include "tabsketch/fast_sketch.h"
#include "tests/helpers.h"
#include "tools/verify/subject.h"

namespace tabsketch {
namespace {

TEST(Dispatch, AForcedVariantIsTheOneThatRuns) {
  const verify::Subject subject = verify::all_subjects().front();
  const auto instance = subject.make(0, subject.settings.front());
  const internal::Override saved = internal::current_override();
  std::set<verify::AnyFunction> seen;
  for (const verify::Variant& variant : subject.variants) {
    force_variant(name_of(variant.target), name_of(variant.strategy));
    EXPECT_EQ(active_target(), name_of(variant.target));
    EXPECT_EQ(instance->dispatched(), variant.function) << variant.name();
    seen.insert(variant.function);
  }
  EXPECT_EQ(seen.size(), subject.variants.size());
  internal::set_override(saved);
}

TEST(Dispatch, ABadNameListsTheValidOnesAndChangesNothing) {
  using test::throws_with;
  const std::string before = active_target();
  EXPECT_EQ(usable_targets().back(), "portable");
  EXPECT_TRUE(throws_with(
      "unknown target 'avx9'; valid here: " + usable_targets().front(),
      [] { force_variant("avx9"); }));
  EXPECT_TRUE(throws_with("unsupported target", [] {
    force_variant(usable_targets().front() == "neon" ? "avx2" : "neon");
  }));
  EXPECT_TRUE(throws_with("unsupported strategy 'gather'; valid here: scalar",
                          [] { force_variant("portable", "gather"); }));
  EXPECT_EQ(active_target(), before);
}

// The environment is read once, so each case needs a new process.
TEST(DispatchDeathTest, TheEnvironmentForcesATargetOrIsRejected) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto report_under = [](const char* target) {
#ifdef _WIN32
    _putenv_s("TABSKETCH_TARGET", target);
#else
    setenv("TABSKETCH_TARGET", target, 1);
#endif
    try {
      const FastSketcher sketcher;
      std::cerr << "running " << active_target();
    } catch (const InvalidArgument& error) {
      std::cerr << error.what();
    }
    std::_Exit(0);
  };
  EXPECT_EXIT(report_under("portable"), testing::ExitedWithCode(0),
              "running portable");
  EXPECT_EXIT(report_under("mmx"), testing::ExitedWithCode(0),
              "TABSKETCH_TARGET.*unknown target 'mmx'.*portable");
}

TEST(TimedChoice, NothingIsTimedWhenThereIsNoChoice) {
  using internal::Strategy;
  internal::StrategySet offered;
  offered.set(static_cast<std::size_t>(Strategy::kScalar));
  const auto fail = [](Strategy, const void*, void*) { ADD_FAILURE(); };
  EXPECT_EQ(choose_strategy(offered, Strategy::kGather, fail),
            Strategy::kScalar);
  offered.set(static_cast<std::size_t>(Strategy::kGather));
  EXPECT_EQ(choose_strategy(offered, Strategy::kGather, fail),
            Strategy::kGather);
}

}  // namespace
}  // namespace tabsketch
