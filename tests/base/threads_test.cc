#include "tabsketch/threads.h"

#include <gtest/gtest.h>

#if defined(__linux__)
#include <sched.h>
#endif

#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>

#include "src/base/cgroup.h"

namespace tabsketch {
namespace {

internal::CgroupLimits limits_among(
    const std::map<std::string, std::string>& files) {
  const std::filesystem::path root =
      testing::TempDir() +
      testing::UnitTest::GetInstance()->current_test_info()->name();
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  }
  const auto limits = internal::cgroup_limits(root.string());
  std::filesystem::remove_all(root);
  return limits;
}

TEST(Cgroup, Version2TakesTheTightestAncestor) {
  const auto limits =
      limits_among({{"proc/self/cgroup", "0::/a/b\n"},
                    {"sys/fs/cgroup/a/b/cpu.max", "max 100000\n"},
                    {"sys/fs/cgroup/a/cpu.max", "250000 100000\n"},
                    {"sys/fs/cgroup/a/b/memory.max", "4096\n"},
                    {"sys/fs/cgroup/a/memory.max", "8192\n"}});
  EXPECT_EQ(limits.cores, 2.5);
  EXPECT_EQ(limits.bytes, 4096);
}

TEST(Cgroup, Version1InAContainer) {
  const auto limits = limits_among(
      {{"proc/self/cgroup",
        "5:pids:/x\n4:cpu,cpuacct:/outer/x\n3:memory:/outer/x\n"},
       {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n"},
       {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
       {"sys/fs/cgroup/memory/memory.limit_in_bytes", "1048576\n"}});
  EXPECT_EQ(limits.cores, 0.5);
  EXPECT_EQ(limits.bytes, 1048576);
}

TEST(Cgroup, Version1MayListItsControllersInAnotherOrder) {
  for (const std::string mount : {"cpu,cpuacct", "cpuacct,cpu", "cpu"}) {
    const std::string folder = "sys/fs/cgroup/" + mount + "/x/";
    EXPECT_EQ(limits_among({{"proc/self/cgroup", "4:cpuacct,cpu:/x\n"},
                            {folder + "cpu.cfs_quota_us", "300000\n"},
                            {folder + "cpu.cfs_period_us", "100000\n"}})
                  .cores,
              3);
  }
}

TEST(Cgroup, Version2ThrottlesAboveMemoryHigh) {
  EXPECT_EQ(limits_among({{"proc/self/cgroup", "0::/a\n"},
                          {"sys/fs/cgroup/a/memory.max", "8192\n"},
                          {"sys/fs/cgroup/a/memory.high", "4096\n"}})
                .bytes,
            4096);
}

TEST(Cgroup, UnlimitedGroupsSetNoLimit) {
  const auto limits =
      limits_among({{"proc/self/cgroup", "1:cpu:/\n0::/\n"},
                    {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                    {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"},
                    {"sys/fs/cgroup/memory.max", "max\n"}});
  EXPECT_TRUE(std::isinf(limits.cores));
  EXPECT_TRUE(std::isinf(limits.bytes));
}

#if defined(__linux__)
TEST(Threads, FollowTheAffinity) {
  cpu_set_t all;
  ASSERT_EQ(sched_getaffinity(0, sizeof all, &all), 0);
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
  EXPECT_EQ(available_threads(), 1U);
  sched_setaffinity(0, sizeof all, &all);
  EXPECT_GT(available_memory(), 0U);
}
#endif

}  // namespace
}  // namespace tabsketch
