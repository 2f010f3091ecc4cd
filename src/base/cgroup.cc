#include "src/base/cgroup.h"

#include <algorithm>
#include <array>
#include <fstream>
#include <set>

namespace tabsketch::internal {
namespace {

// The first two numbers of a file. "max" and a missing file read as 0, and
// version 1 writes -1 for no limit.
std::array<double, 2> numbers_in(const std::string& path) {
  std::array<double, 2> numbers{};
  std::ifstream(path) >> numbers[0] >> numbers[1];
  return numbers;
}

void tighten(double& limit, double amount, double unit = 1) {
  if (amount > 0 && unit > 0) limit = std::min(limit, amount / unit);
}

void read_group(const std::string& folder, CgroupLimits& limits) {
  const auto [quota, period] = numbers_in(folder + "/cpu.max");
  tighten(limits.cores, quota, period);
  tighten(limits.cores, numbers_in(folder + "/cpu.cfs_quota_us")[0],
          numbers_in(folder + "/cpu.cfs_period_us")[0]);
  // Above memory.high a process is not killed, but slowed to a crawl.
  for (const char* name :
       {"/memory.max", "/memory.high", "/memory.limit_in_bytes"}) {
    tighten(limits.bytes, numbers_in(folder + name)[0]);
  }
}

// In a container the path may not exist, since its own group is mounted at the
// top; the walk upwards ends there.
void read_ancestors(std::string folder, const std::string& path,
                    CgroupLimits& limits) {
  const std::size_t top = folder.size();
  if (path.starts_with('/')) folder += path;
  for (; folder.size() > top; folder.resize(folder.rfind('/'))) {
    read_group(folder, limits);
  }
  read_group(folder, limits);
}

}  // namespace

// A line is "id:controllers:path". Version 1 mounts controllers under their
// list, in an order that need not be the line's, and mostly links each name to
// that folder.
CgroupLimits cgroup_limits(const std::string& root) {
  CgroupLimits limits;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string id, controllers, path;
       std::getline(groups, id, ':') &&
       std::getline(groups, controllers, ':') && std::getline(groups, path);) {
    const auto has = [&](const std::string& name) {
      return (',' + controllers + ',').find(',' + name + ',') !=
             std::string::npos;
    };
    std::set<std::string> mounts;
    if (has("cpu")) mounts.insert({"cpu", "cpu,cpuacct", "cpuacct,cpu"});
    if (has("memory")) mounts.insert("memory");
    if (controllers.empty() || !mounts.empty()) mounts.insert(controllers);
    for (const std::string& mount : mounts) {
      read_ancestors((root + "/sys/fs/cgroup/").append(mount), path, limits);
    }
  }
  return limits;
}

}  // namespace tabsketch::internal
