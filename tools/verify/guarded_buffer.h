#ifndef TABSKETCH_TOOLS_VERIFY_GUARDED_BUFFER_H_
#define TABSKETCH_TOOLS_VERIFY_GUARDED_BUFFER_H_

#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <new>

namespace tabsketch::verify {

// Memory between two pages that fault on any access.
class GuardedBuffer {
 public:
  explicit GuardedBuffer(std::size_t bytes)
      : page_(static_cast<std::size_t>(sysconf(_SC_PAGESIZE))),
        size_((bytes / page_ + 1) * page_),
        mapping_(mmap(nullptr, size_ + 2 * page_, PROT_NONE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
    if (mapping_ == MAP_FAILED) throw std::bad_alloc();
    if (mprotect(begin(), size_, PROT_READ | PROT_WRITE) != 0) {
      munmap(mapping_, size_ + 2 * page_);
      throw std::bad_alloc();
    }
  }
  ~GuardedBuffer() { munmap(mapping_, size_ + 2 * page_); }
  GuardedBuffer(const GuardedBuffer&) = delete;
  GuardedBuffer& operator=(const GuardedBuffer&) = delete;

  std::byte* begin() const { return static_cast<std::byte*>(mapping_) + page_; }
  std::byte* end() const { return begin() + size_; }

 private:
  std::size_t page_;
  std::size_t size_;
  void* mapping_;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_GUARDED_BUFFER_H_
