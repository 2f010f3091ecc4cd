// What the core can do at most, which bounds every kernel: loads that hit the
// first-level cache, random lines from the second, and instructions of any
// kind.

#include <algorithm>

#include "bench/harness/cases.h"

namespace tabsketch::bench {
namespace {

constexpr std::size_t kSteps = 4096;

// Loads whose results nothing waits for.
void load_words(const volatile std::uint64_t* words) {
  for (std::size_t i = 0; i < kSteps; i += 64) {
#pragma GCC unroll 64
    for (std::size_t j = 0; j < 64; ++j) static_cast<void>(words[j]);
  }
}

void load_lines(const volatile std::uint64_t* words,
                const std::uint16_t* order) {
#pragma GCC unroll 8
  for (std::size_t i = 0; i < kSteps; ++i) static_cast<void>(words[order[i]]);
}

void issue_no_ops() {
  for (std::size_t i = 0; i < kSteps; i += 128) {
    asm volatile(".rept 126\nnop\n.endr");  // The loop adds two.
  }
}

const Register kLimitCases([](std::vector<Case>& cases) {
  cases.push_back({"limit/load", kSteps, [] {
                     return [words = std::vector<std::uint64_t>(64)] {
                       load_words(words.data());
                     };
                   }});
  // 256 KiB, as MinHash's top bytes take at 128 slots.
  cases.push_back(
      {"limit/line", kSteps, [] {
         std::vector<std::uint16_t> order(kSteps);
         for (std::size_t i = 0; i < kSteps; ++i) {
           order[i] = static_cast<std::uint16_t>(8 * i);
         }
         std::ranges::shuffle(order, std::mt19937_64());
         return [order, words = std::vector<std::uint64_t>(8 * kSteps, 1)] {
           load_lines(words.data(), order.data());
         };
       }});
  cases.push_back({"limit/instruction", kSteps, [] { return issue_no_ops; }});
});

}  // namespace
}  // namespace tabsketch::bench
