#ifndef TABSKETCH_TOOLS_PYTHON_HUGE_PAGES_H_
#define TABSKETCH_TOOLS_PYTHON_HUGE_PAGES_H_

#include <cstddef>
#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace tabsketch::python {

// A hint for a large result that is about to be filled, as NumPy gives for its
// arrays. Small sets are sketched about as fast as 4 KB pages are faulted in.
inline void prefer_huge_pages([[maybe_unused]] const void* data,
                              [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  const std::size_t skip = -reinterpret_cast<std::uintptr_t>(data) % kHugePage;
  if (bytes < skip + kHugePage) return;
  madvise(const_cast<char*>(static_cast<const char*>(data)) + skip,
          (bytes - skip) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_HUGE_PAGES_H_
