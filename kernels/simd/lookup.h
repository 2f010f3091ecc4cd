// The step that every tabulation scheme is made of, in scalar code.

#ifndef TABSKETCH_KERNELS_SIMD_LOOKUP_H_
#define TABSKETCH_KERNELS_SIMD_LOOKUP_H_

#include <bit>
#include <cstddef>
#include <cstdint>

namespace tabsketch::internal {

// A table entry too wide for a scalar register.
struct alignas(16) Row {
  std::uint64_t hash;
  std::uint64_t derived;

  Row& operator^=(const Row& other) {
    hash ^= other.hash;
    derived ^= other.derived;
    return *this;
  }
};

// Byte i of a Word, from the lowest, lies at address i ^ kByteOrder<Word>.
template <class Word>
inline constexpr std::size_t kByteOrder = std::endian::native ==
                                                  std::endian::little
                                              ? 0
                                              : sizeof(Word) - 1;

// Hides a value from the optimiser, at no cost. Left to itself, it vectorises
// table lookups with emulated gathers, which is slower than not to.
template <class T>
[[gnu::always_inline]] inline void keep_scalar(T& value) {
  asm("" : "+r"(value));
}
[[gnu::always_inline]] inline void keep_scalar(Row& row) {
  keep_scalar(row.hash);
  keep_scalar(row.derived);
}

// Prefetches what lies 4 KiB after the words. The processor's own prefetch
// stops at the end of a page. One that goes past an array does no harm.
[[gnu::always_inline]] inline void prefetch_next_page(
    const std::uint64_t* words, std::size_t count) {
  const auto ahead = reinterpret_cast<std::uintptr_t>(words) + 4096;
  for (std::size_t at = 0; at < count * sizeof *words; at += 64) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    __builtin_prefetch(reinterpret_cast<const void*>(ahead + at));
  }
}

// slot = min(slot, value) without a branch, which would be too random to
// predict. Compilers otherwise make the store conditional.
template <class T>
[[gnu::always_inline]] inline void lower(T& slot, T value) {
  T least = slot;
#ifdef __x86_64__
  // Compilers choose CMOVA, which takes two operations on Intel's cores.
  asm("cmp %1, %0\n\tcmovae %1, %0" : "+r"(value) : "r"(least) : "cc");
#else
  keep_scalar(least);
  if (least < value) value = least;
  keep_scalar(value);
#endif
  slot = value;
}

// Calls visit(the start of table i, character i of `word`) for i < kChars. The
// tables follow one another, with 2^kBits entries each.
template <int kChars, int kBits, class Word, class Visit>
[[gnu::always_inline]] inline void for_each_character(Word word,
                                                      const Visit& visit) {
  constexpr std::size_t kAlphabet = std::size_t{1} << kBits;
  int done = 0;
#ifdef __x86_64__
  // The A to D registers give two bytes per shift, as AL and AH. These loops
  // are bound by the number of instructions, and this saves a quarter of them.
  // Compilers find it too, but add copies when registers are scarce.
  if constexpr (kBits == 8) {
#pragma GCC unroll 4
    for (; done + 2 <= kChars; done += 2) {
      std::size_t low;
      std::size_t high;
      if (done + 2 < kChars) {
        asm("movzbl %b0, %k1\n\tmovzbl %h0, %k2\n\tshr $16, %0"
            : "+Q"(word), "=&r"(low), "=&R"(high)
            :
            : "cc");
      } else {
        asm("movzbl %b2, %k0\n\tmovzbl %h2, %k1"
            : "=&r"(low), "=R"(high)
            : "Q"(word));
      }
      visit(done * kAlphabet, low);
      visit((done + 1) * kAlphabet, high);
    }
  }
#endif
#pragma GCC unroll 8
  for (int i = done; i < kChars; ++i) {
    visit(i * kAlphabet, (word >> ((i - done) * kBits)) & (kAlphabet - 1));
  }
}

// `sum` XOR the entries that the characters pick.
template <int kChars, int kBits = 8, class Entry, class Word>
[[gnu::always_inline]] inline Entry look_up(const Entry* tables, Word word,
                                            Entry sum = {}) {
  for_each_character<kChars, kBits>(
      word, [&](std::size_t table, std::size_t character)
                __attribute__((always_inline)) {
                  sum ^= (tables + table)[character];
                  keep_scalar(sum);
                });
  return sum;
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SIMD_LOOKUP_H_
