#include "tabsketch/threads.h"

#if defined(__linux__)
#include <sched.h>
#endif
#if defined(_WIN32)
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
#else
#include <unistd.h>
#endif

#include <algorithm>
#include <atomic>
#include <cmath>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "src/base/cgroup.h"

namespace tabsketch {
namespace {

const internal::CgroupLimits& limits_of_this_process() {
  static const internal::CgroupLimits limits = internal::cgroup_limits();
  return limits;
}

std::size_t cores_to_run_on() {
#if defined(__linux__)
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::thread::hardware_concurrency();
}

double bytes_of_the_machine() {
#if defined(_WIN32)
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  GlobalMemoryStatusEx(&status);
  return static_cast<double>(status.ullTotalPhys);
#else
  return static_cast<double>(std::max(0L, sysconf(_SC_PHYS_PAGES))) *
         static_cast<double>(sysconf(_SC_PAGESIZE));
#endif
}

}  // namespace

std::size_t available_threads() {
  const double cores = std::min(static_cast<double>(cores_to_run_on()),
                                std::ceil(limits_of_this_process().cores));
  return std::max<std::size_t>(static_cast<std::size_t>(cores), 1);
}

std::uint64_t available_memory() {
  return static_cast<std::uint64_t>(
      std::min(bytes_of_the_machine(), limits_of_this_process().bytes));
}

void parallel_for(std::size_t count, std::size_t grain, std::size_t threads,
                  const std::function<void(std::size_t, std::size_t)>& work) {
  constexpr std::size_t kMaxThreads = 1024;
  if (count == 0) return;
  grain = std::clamp<std::size_t>(grain, 1, count);
  if (threads == 0) threads = available_threads();
  threads = std::min({threads, (count - 1) / grain + 1, kMaxThreads});

  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto drain = [&] {
    try {
      for (std::size_t begin = next.fetch_add(grain); begin < count;
           begin = next.fetch_add(grain)) {
        work(begin, std::min(count, begin + grain));
      }
    } catch (...) {
      next = count;
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };

  std::vector<std::thread> others;
  try {
    others.reserve(threads - 1);
    while (others.size() + 1 < threads) others.emplace_back(drain);
  } catch (const std::exception&) {
    // There is no thread or no memory left. Those that started do the work.
  }
  drain();
  for (std::thread& thread : others) thread.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace tabsketch
