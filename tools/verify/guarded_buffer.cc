#include "tools/verify/guarded_buffer.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

#include <new>

namespace tabsketch::verify {
namespace {

#ifdef _WIN32

std::size_t page_bytes() {
  SYSTEM_INFO system;
  GetSystemInfo(&system);
  return system.dwPageSize;
}

void* reserve_pages(std::size_t bytes) {
  return VirtualAlloc(nullptr, bytes, MEM_RESERVE, PAGE_NOACCESS);
}

bool allow_pages(void* first, std::size_t bytes) {
  return VirtualAlloc(first, bytes, MEM_COMMIT, PAGE_READWRITE) != nullptr;
}

void release_pages(void* first, std::size_t /*bytes*/) {
  VirtualFree(first, 0, MEM_RELEASE);
}

#else

std::size_t page_bytes() {
  return static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

void* reserve_pages(std::size_t bytes) {
  void* first =
      mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return first == MAP_FAILED ? nullptr : first;
}

bool allow_pages(void* first, std::size_t bytes) {
  return mprotect(first, bytes, PROT_READ | PROT_WRITE) == 0;
}

void release_pages(void* first, std::size_t bytes) { munmap(first, bytes); }

#endif

}  // namespace

GuardedBuffer::GuardedBuffer(std::size_t bytes)
    : page_(page_bytes()),
      size_((bytes / page_ + 1) * page_),
      mapping_(reserve_pages(size_ + 2 * page_)) {
  if (mapping_ == nullptr) throw std::bad_alloc();
  if (!allow_pages(begin(), size_)) {
    release_pages(mapping_, size_ + 2 * page_);
    throw std::bad_alloc();
  }
}

GuardedBuffer::~GuardedBuffer() { release_pages(mapping_, size_ + 2 * page_); }

}  // namespace tabsketch::verify
