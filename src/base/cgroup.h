// The limits that Linux control groups, of version 1 or 2, put on a process.

#ifndef TABSKETCH_SRC_BASE_CGROUP_H_
#define TABSKETCH_SRC_BASE_CGROUP_H_

#include <limits>
#include <string>

namespace tabsketch::internal {

struct CgroupLimits {
  double cores = std::numeric_limits<double>::infinity();
  double bytes = std::numeric_limits<double>::infinity();
};

// The tightest limits on this process's groups and their ancestors. `root` is
// the folder that holds proc/ and sys/. A missing file sets no limit.
CgroupLimits cgroup_limits(const std::string& root = "");

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_BASE_CGROUP_H_
