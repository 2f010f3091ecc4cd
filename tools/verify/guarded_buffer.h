#ifndef TABSKETCH_TOOLS_VERIFY_GUARDED_BUFFER_H_
#define TABSKETCH_TOOLS_VERIFY_GUARDED_BUFFER_H_

#include <cstddef>

namespace tabsketch::verify {

// Memory between two pages that fault on any access.
class GuardedBuffer {
 public:
  explicit GuardedBuffer(std::size_t bytes);
  ~GuardedBuffer();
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
