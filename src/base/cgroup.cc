#include "src/base/cgroup.h"

#include <algorithm>
#include <array>
#include <fstream>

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
  tighten(limits.bytes, numbers_in(folder + "/memory.max")[0]);
  tighten(limits.bytes, numbers_in(folder + "/memory.limit_in_bytes")[0]);
}

}  // namespace

// A line is "id:controllers:path". In a container the path may not exist, since
// its own group is mounted at the top; the walk upwards ends there.
CgroupLimits cgroup_limits(const std::string& root) {
  CgroupLimits limits;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string id, controllers, path;
       std::getline(groups, id, ':') &&
       std::getline(groups, controllers, ':') && std::getline(groups, path);) {
    if (!controllers.empty() && controllers.find("cpu") == std::string::npos &&
        controllers.find("memory") == std::string::npos) {
      continue;
    }
    std::string folder = root;
    folder.append("/sys/fs/cgroup/").append(controllers);
    const std::size_t top = folder.size();
    if (path.starts_with('/')) folder += path;
    for (; folder.size() > top; folder.resize(folder.rfind('/'))) {
      read_group(folder, limits);
    }
    read_group(folder, limits);
  }
  return limits;
}

}  // namespace tabsketch::internal
