// What the core can do at most, which bounds every kernel: loads from random
// addresses in each cache, and instructions of any kind.

#include <algorithm>

#include "bench/harness/cases.h"
#include "kernels/simd/lookup.h"

namespace tabsketch::bench {
namespace {

constexpr std::size_t kSteps = 4096;

// Each byte of a random word picks an entry of a table of 256. Nothing waits
// for the results.
void load_words(const std::uint64_t* tables, const std::uint64_t* random) {
  for (std::size_t i = 0; i < kSteps / 8; i += 4) {
    const auto load = [tables](std::size_t table, std::size_t character) {
      // Not a volatile read, for which GCC computes the address apart.
      asm volatile("" : : "r"((tables + table)[character]));
    };
    internal::for_each_character<8, 8>(random[i], load);
    internal::for_each_character<8, 8>(random[i + 1], load);
    internal::for_each_character<8, 8>(random[i + 2], load);
    internal::for_each_character<8, 8>(random[i + 3], load);
  }
}

// Random rows of eight cache lines in a table of 1 MiB, as MinHash reads them
// for a small set. Eight rows are read side by side.
void load_rows(const volatile std::uint64_t* words,
               const std::uint64_t* random) {
  for (std::size_t i = 0; i < kSteps / 64; ++i) {
    for (std::size_t line = 0; line < 8; ++line) {
#pragma GCC unroll 8
      for (std::size_t table = 0; table < 8; ++table) {
        const std::size_t row = 256 * table + (random[i] >> (8 * table) & 255);
        static_cast<void>(words[64 * row + 8 * line]);
      }
    }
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
                     return [words = std::vector<std::uint64_t>(2048, 1)] {
                       load_words(words.data(),
                                  random_keys<std::uint64_t>().data());
                     };
                   }});
  cases.push_back({"limit/row", kSteps, [] {
                     return
                         [words = std::vector<std::uint64_t>(1 << 17, 1),
                          sets = Sets<std::uint64_t>(kSteps / 64)]() mutable {
                           load_rows(words.data(), sets.next().data());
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
