// ASCII text to word hashes, 64 bytes at a time: the fast path of shingling.

#ifndef TABSKETCH_SRC_TEXT_ASCII_WORDS_H_
#define TABSKETCH_SRC_TEXT_ASCII_WORDS_H_

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace tabsketch::internal {

inline constexpr std::size_t kMaxAsciiWords = 512;

// Hashes words from the start of `text`, which must not begin inside a word.
// Writes at most kMaxAsciiWords hashes at `out`, advances it, and returns the
// number of bytes consumed, possibly 0. It leaves alone any word that it does
// not see ended by an ASCII separator.
std::size_t hash_ascii_words(std::string_view text, std::uint64_t seed,
                             std::uint64_t*& out);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_TEXT_ASCII_WORDS_H_
