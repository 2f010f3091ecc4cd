// XXH3 of the first 16 bytes of each token, padded with zeros.

#ifndef TABSKETCH_KERNELS_TEXT_SHORT_TOKENS_H_
#define TABSKETCH_KERNELS_TEXT_SHORT_TOKENS_H_

#include <cstddef>
#include <cstdint>
#include <string>

namespace tabsketch::internal {

inline constexpr std::size_t kShortToken = 16;

// Each pair of inputs is where a token begins and ends in the text. A bound
// that has no pair is left out.
struct ShortTokensKernel {
  struct Tables {
    // The constants are words of XXH3's secret, XORed in pairs.
    Tables(const std::uint8_t* bytes, std::uint64_t seed)
        : text(bytes),
          low_flip(0x6782737BEA4239B9 + seed),
          high_flip(0xAF56BC3B0996523A - seed) {}

    // kShortToken bytes must be readable from each token's beginning.
    const std::uint8_t* text;
    std::uint64_t low_flip;
    std::uint64_t high_flip;
  };
  using In = std::uint16_t;
  using Out = std::uint64_t;

  static std::string name() { return "short_tokens"; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_TEXT_SHORT_TOKENS_H_
