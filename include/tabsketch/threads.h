// How much of the machine this process may use, and a loop that uses it.

#ifndef TABSKETCH_THREADS_H_
#define TABSKETCH_THREADS_H_

#include <cstddef>
#include <cstdint>
#include <functional>

namespace tabsketch {

// What `threads = 0` means in every call: the cores that the process may run
// on, or its cgroup's CPU quota, rounded up, if that is less. At least 1.
std::size_t available_threads();

// The machine's memory in bytes, or the cgroup's limit if that is less. It is 0
// on a system that does not tell.
std::uint64_t available_memory();

// Calls work(begin, end) on ranges that partition [0, count), each of at most
// `grain` items, from up to `threads` threads, the caller's among them. If the
// system cannot start that many, fewer do the work. If a call throws, no more
// ranges start, and the first exception is rethrown here.
void parallel_for(std::size_t count, std::size_t grain, std::size_t threads,
                  const std::function<void(std::size_t, std::size_t)>& work);

}  // namespace tabsketch

#endif  // TABSKETCH_THREADS_H_
