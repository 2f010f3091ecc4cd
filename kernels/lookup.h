// The step that every tabulation scheme is made of, in scalar code.

#ifndef TABSKETCH_KERNELS_LOOKUP_H_
#define TABSKETCH_KERNELS_LOOKUP_H_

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

// The XOR of tables[i][character i of `word`] for i < kChars. The tables follow
// one another, with 2^kBits entries each.
template <int kChars, int kBits = 8, class Entry, class Word>
[[gnu::always_inline]] inline Entry look_up(const Entry* tables, Word word,
                                            Entry sum = {}) {
  constexpr std::size_t kAlphabet = std::size_t{1} << kBits;
#pragma GCC unroll 8
  for (int i = 0; i < kChars; ++i) {
#ifdef __x86_64__
    // The A to D registers give two bytes per shift, as AL and AH. These loops
    // are bound by the number of instructions, and this saves a quarter.
    constexpr int kPerShift = 16 / kBits;
    if (i > 0 && i % kPerShift == 0) word >>= 16;
    if (kBits == 8 && i % 2 == 0 && i + 1 < kChars) asm("" : "+Q"(word));
    const int shift = i % kPerShift * kBits;
#else
    const int shift = i * kBits;
#endif
    sum ^= (tables + i * kAlphabet)[(word >> shift) & (kAlphabet - 1)];
    keep_scalar(sum);
  }
  return sum;
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_LOOKUP_H_
