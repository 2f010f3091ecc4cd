// b-bit signatures, one bit at a time.

#ifndef TABSKETCH_REFERENCE_B_BIT_H_
#define TABSKETCH_REFERENCE_B_BIT_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace tabsketch::reference {

inline std::vector<std::uint64_t> b_bit_words(
    const std::vector<std::uint32_t>& slots, int b) {
  if (*std::min_element(slots.begin(), slots.end()) == 0xFFFFFFFF) return {};
  const std::size_t per_word = 64 / b;
  std::vector<std::uint64_t> words((slots.size() + per_word - 1) / per_word);
  for (std::size_t j = 0; j < slots.size(); ++j) {
    for (int bit = 0; bit < b; ++bit) {
      const std::uint64_t value = (slots[j] >> bit) % 2;
      words[j / per_word] |= value << (j % per_word * b + bit);
    }
  }
  return words;
}

inline std::uint32_t differing_fields(std::uint64_t x, std::uint64_t y, int b) {
  std::uint32_t differing = 0;
  for (int at = 0; at + b <= 64; at += b) {
    if ((x >> at) % (1U << b) != (y >> at) % (1U << b)) ++differing;
  }
  return differing;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_B_BIT_H_
