// Bytes in memory as numbers, in the same order on every CPU.

#ifndef TABSKETCH_KERNELS_SIMD_BYTES_H_
#define TABSKETCH_KERNELS_SIMD_BYTES_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace tabsketch::internal {

// The word that is stored at `bytes` in this CPU's order.
template <class Word>
Word load_native(const void* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

inline std::uint64_t load_little_endian(const void* bytes) {
  const auto word = load_native<std::uint64_t>(bytes);
  return std::endian::native == std::endian::little ? word
                                                    : __builtin_bswap64(word);
}

inline std::uint32_t load_big_endian(const void* bytes) {
  const auto word = load_native<std::uint32_t>(bytes);
  return std::endian::native == std::endian::big ? word
                                                 : __builtin_bswap32(word);
}

// Row n is n bytes of ones, and then zeros.
alignas(16) inline constexpr auto kFirstBytes = [] {
  std::array<std::array<std::uint8_t, 16>, 17> rows = {};
  for (std::size_t n = 0; n < rows.size(); ++n) {
    for (std::size_t i = 0; i < n; ++i) rows[n][i] = 0xFF;
  }
  return rows;
}();

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SIMD_BYTES_H_
