// Replaces operator new by one that can count. While it does not, it costs what
// the standard one does, and one branch.

#include "bench/harness/heap.h"

#include <algorithm>
#include <cstdlib>
#include <new>

#ifdef __APPLE__
#include <malloc/malloc.h>
#else
#include <malloc.h>
#endif

namespace {

bool counting_heap = false;
std::ptrdiff_t live_bytes = 0;
std::ptrdiff_t peak_bytes = 0;

std::ptrdiff_t block_bytes(void* block) {
#ifdef __APPLE__
  return static_cast<std::ptrdiff_t>(malloc_size(block));
#else
  return static_cast<std::ptrdiff_t>(malloc_usable_size(block));
#endif
}

void* counted(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  if (counting_heap) {
    live_bytes += block_bytes(block);
    peak_bytes = std::max(peak_bytes, live_bytes);
  }
  return block;
}

[[gnu::noinline]] void release(void* block) {
  if (counting_heap) live_bytes -= block_bytes(block);
  std::free(block);
}

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t bytes) {
  return counted(std::malloc(std::max<std::size_t>(bytes, 1)));
}
[[gnu::noinline]] void* operator new(std::size_t bytes,
                                     std::align_val_t alignment) {
  const auto step = static_cast<std::size_t>(alignment);
  return counted(std::aligned_alloc(step, (bytes + step - 1) / step * step));
}
void operator delete(void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept {
  release(block);
}
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
  release(block);
}
void operator delete(void* block, std::size_t /*bytes*/,
                     std::align_val_t /*alignment*/) noexcept {
  release(block);
}

std::size_t tabsketch::bench::peak_heap_bytes(const Work& work) {
  live_bytes = peak_bytes = 0;
  counting_heap = true;
  work();
  counting_heap = false;
  return static_cast<std::size_t>(peak_bytes);
}
