// ASCII text to token hashes: the fast path of shingling.

#ifndef TABSKETCH_KERNELS_TEXT_ASCII_WORDS_H_
#define TABSKETCH_KERNELS_TEXT_ASCII_WORDS_H_

#include <cstdint>
#include <string>

namespace tabsketch::internal {

// Reads text that does not begin inside a token, up to its end or its first
// byte that is not ASCII. A token that reaches that point may go on, so it is
// left alone. Writes the hash of each other token, and then the number of bytes
// that it is done with: up to that token, or else up to that point. `out` needs
// room for count + 1 values.
struct AsciiWordsKernel {
  struct Tables {
    std::uint64_t seed;
    bool symbols;  // Whether each punctuation mark or symbol is a token too.
  };
  using In = std::uint8_t;
  using Out = std::uint64_t;

  static std::string name() { return "ascii_words"; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_TEXT_ASCII_WORDS_H_
