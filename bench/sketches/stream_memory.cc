// The most heap memory that each stream estimator holds at any time, tables
// included, as the stream grows to 10^7 keys. Bytes are counted, not timed, so
// every run prints the same.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>
#include <random>
#include <vector>

#include "tabsketch/tabsketch.h"

namespace {

std::size_t live_bytes = 0;
std::size_t peak_bytes = 0;

// Each block is preceded by its size, at a distance that keeps its alignment.
constexpr std::size_t kPrefix = 64;

[[gnu::noinline]] void* allocate(std::size_t bytes) {
  void* block = nullptr;
  if (posix_memalign(&block, kPrefix, kPrefix + bytes) != 0) {
    throw std::bad_alloc();
  }
  std::memcpy(block, &bytes, sizeof bytes);
  live_bytes += bytes;
  peak_bytes = std::max(peak_bytes, live_bytes);
  return static_cast<char*>(block) + kPrefix;
}

[[gnu::noinline]] void release(void* pointer) {
  if (pointer == nullptr) return;
  void* block = static_cast<char*>(pointer) - kPrefix;
  std::size_t bytes = 0;
  std::memcpy(&bytes, block, sizeof bytes);
  live_bytes -= bytes;
  std::free(block);
}

// Streams `count` random keys of `key_bits` bits. Prints the peak, and the size
// of the stored sketch.
template <class Sketcher>
void measure(const typename Sketcher::Parameters& parameters, std::size_t count,
             int key_bits) {
  std::mt19937_64 random;
  std::vector<std::uint64_t> block(1000);
  const std::size_t before = live_bytes;
  peak_bytes = live_bytes;
  auto stream = Sketcher(parameters).stream();
  for (std::size_t done = 0; done < count; done += block.size()) {
    for (std::uint64_t& key : block) key = random() >> (64 - key_bits);
    stream.add(block);
  }
  const auto sketch = stream.sketch();
  const std::size_t peak = peak_bytes - before;
  std::printf(" %zu (%zu) |", peak / 1024,
              tabsketch::to_bytes(sketch).size() / 1024);
}

}  // namespace

void* operator new(std::size_t bytes) { return allocate(bytes); }
void* operator new(std::size_t bytes, std::align_val_t /*alignment*/) {
  return allocate(bytes);
}
void operator delete(void* pointer) noexcept { release(pointer); }
void operator delete(void* pointer, std::size_t /*bytes*/) noexcept {
  release(pointer);
}
void operator delete(void* pointer, std::align_val_t /*alignment*/) noexcept {
  release(pointer);
}
void operator delete(void* pointer, std::size_t /*bytes*/,
                     std::align_val_t /*alignment*/) noexcept {
  release(pointer);
}

int main() {
  constexpr std::size_t kK = 1024;
  std::puts(
      "Peak KiB (stored KiB), at k = 1024.\n\n"
      "| N | the keys | window | k (1 + ln(N / k)) entries | window with "
      "repeats "
      "| rarity | entropy |\n|--:|--:|--:|--:|--:|--:|--:|");
  for (std::size_t n = 10000; n <= 10000000; n *= 10) {
    const double entries = kK * (1 + std::log(static_cast<double>(n) / kK));
    std::printf("| %zu | %zu |", n, 8 * n / 1024);
    // A window is measured until it has turned over once. Distinct keys are the
    // worst case for similarity; repeats add entries when rarity is wanted.
    measure<tabsketch::WindowSketcher>({.size = kK, .window = n}, 2 * n, 64);
    std::printf(" %.0f |", entries * sizeof(tabsketch::Arrival) / 1024);
    measure<tabsketch::WindowSketcher>(
        {.size = kK, .window = n, .max_alpha = 4}, 2 * n, 16);
    measure<tabsketch::RaritySketcher>({.size = kK}, n, 64);
    measure<tabsketch::EntropySketcher>({.size = kK}, n, 14);
    std::puts("");
  }
  return 0;
}
