// Two passes, so that no branch depends on a single word: the first finds the
// edges of words from a bit mask of letters and digits, the second hashes what
// lies between them. Setting bit 5 folds a letter and keeps a digit, so the
// text is never copied.

#include "sketches/ascii_words.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "sketches/word_hash.h"

namespace tabsketch::internal {
namespace {

constexpr std::size_t kStep = 64;
constexpr std::size_t kBlock = 2 * kMaxAsciiWords;
constexpr std::uint64_t kEachByte = 0x0101010101010101;

using Edges = std::array<std::uint16_t, kBlock>;

// The compiler maps these to the baseline vectors of the CPU, if it has any.
using Bytes = std::uint8_t __attribute__((vector_size(16)));
using Words = std::uint64_t __attribute__((vector_size(16)));

Bytes load(const char* text) {
  Bytes bytes;
  std::memcpy(&bytes, text, sizeof bytes);
  return bytes;
}

// Bit i is the top bit of byte i.
std::uint64_t top_bits(Bytes bytes) {
#if defined(__SSE2__)
  using Chars = char __attribute__((vector_size(16)));
  return static_cast<std::uint32_t>(
      __builtin_ia32_pmovmskb128(std::bit_cast<Chars>(bytes)));
#else
  constexpr std::uint64_t kGather = std::endian::native == std::endian::little
                                        ? 0x0102040810204080
                                        : 0x8040201008040201;
  const Words bits = (std::bit_cast<Words>(bytes) >> 7) & kEachByte;
  return (bits[0] * kGather >> 56) | (bits[1] * kGather >> 56 << 8);
#endif
}

struct Masks {
  std::uint64_t in_word = 0;
  std::uint64_t not_ascii = 0;
};

Masks classify(const char* text) {
  Masks masks;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kStep; i += sizeof(Bytes)) {
    const Bytes bytes = load(text + i);
    const auto in_word = ((bytes | 0x20) - 'a' < 26) | (bytes - '0' < 10);
    masks.in_word |= top_bits(std::bit_cast<Bytes>(in_word)) << i;
    masks.not_ascii |= top_bits(bytes) << i;
  }
  return masks;
}

// Writes where words start and end, by turns, and returns how many places that
// is. Cuts `size`, a multiple of kStep, to the first byte that is not ASCII.
std::size_t find_edges(const char* text, std::size_t& size, Edges& edges) {
  std::size_t count = 0;
  std::uint64_t carry = 0;
  for (std::size_t at = 0; at < size; at += kStep) {
    const auto [in_word, not_ascii] = classify(text + at);
    std::uint64_t changes = in_word ^ (in_word << 1 | carry);
    carry = in_word >> 63;
    if (not_ascii != 0) {
      changes &= ~not_ascii & (not_ascii - 1);
      size = at + std::countr_zero(not_ascii);
    }
    for (; changes != 0; changes &= changes - 1) {
      edges[count++] =
          static_cast<std::uint16_t>(at + std::countr_zero(changes));
    }
  }
  return count;
}

[[gnu::noinline]] std::uint64_t hash_long_word(std::string_view word,
                                               std::uint64_t seed) {
  WordHasher hasher(seed);
  for (const char byte : word) hasher.add(byte | 0x20);
  return hasher.finish();
}

// Reads kShortWord bytes from the word's start, whatever its length.
std::uint64_t hash_word(const char* word, std::size_t length,
                        std::uint64_t seed) {
  if (length > kShortWord) [[unlikely]] {
    return hash_long_word({word, length}, seed);
  }
  static constexpr std::array<char, 2 * kShortWord> kKeep = [] {
    std::array<char, 2 * kShortWord> keep{};
    std::fill_n(keep.begin(), kShortWord, '\xFF');
    return keep;
  }();
  std::array<std::uint64_t, 2> bytes;
  std::array<std::uint64_t, 2> keep;
  std::memcpy(bytes.data(), word, kShortWord);
  std::memcpy(keep.data(), &kKeep[kShortWord - length], kShortWord);
  return hash_short_word({(bytes[0] | 0x20 * kEachByte) & keep[0],
                          (bytes[1] | 0x20 * kEachByte) & keep[1]},
                         seed);
}

}  // namespace

[[gnu::flatten]] std::size_t hash_ascii_words(std::string_view text,
                                              std::uint64_t seed,
                                              std::uint64_t*& out) {
  // The end of the text is copied, and padded with bytes that stop the search.
  std::array<char, kStep + kShortWord> padded;
  if (text.size() < padded.size()) {
    padded.fill('\x80');
    std::copy(text.begin(), text.end(), padded.begin());
    text = {padded.data(), padded.size()};
  }
  std::size_t size =
      std::min(kBlock, (text.size() - kShortWord) / kStep * kStep);

  Edges edges;
  const std::size_t count = find_edges(text.data(), size, edges);
  std::uint64_t* hashes = out;
  for (std::size_t i = 0; i + 1 < count; i += 2) {
    *hashes++ = hash_word(&text[edges[i]], edges[i + 1] - edges[i], seed);
  }
  out = hashes;
  return count % 2 == 0 ? size : edges[count - 1];
}

}  // namespace tabsketch::internal
