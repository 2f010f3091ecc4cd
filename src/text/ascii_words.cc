// A window of 64 bytes becomes a bit mask of letters and digits, whose edges
// are the words; so a branch is mispredicted once a window, not once a word.
// Each word is cut out with one load and a mask, and a second pass hashes them.
// Setting bit 5 folds a letter and keeps a digit.

#include "src/text/ascii_words.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <functional>

#include "src/text/word_hash.h"

namespace tabsketch::internal {
namespace {

constexpr std::size_t kWindow = 64;
constexpr std::uint64_t kEachByte = 0x0101010101010101;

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

// Bit i of `starts` says that a word starts at byte i, and of `ends` that an
// ASCII separator there ends one.
struct Window {
  std::uint64_t starts;
  std::uint64_t ends;
  std::size_t used;  // Up to an unfinished word, or a byte that is not ASCII.
};

// Whether each byte is one of the `count` from `first`. Shifted to the bottom
// of the signed range, that is one comparison.
Bytes in_range(Bytes bytes, char first, int count) {
  using Signed = std::int8_t __attribute__((vector_size(16)));
  const Bytes shifted = bytes + static_cast<std::uint8_t>(0x80 - first);
  return std::bit_cast<Bytes>(std::bit_cast<Signed>(shifted) <
                              static_cast<std::int8_t>(count - 0x80));
}

// Bit i is the top bit of byte i of what select() makes of the window.
template <class Select>
std::uint64_t mask_of(const char* text, Select select) {
  std::uint64_t mask = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kWindow; i += sizeof(Bytes)) {
    mask |= top_bits(select(load(text + i))) << i;
  }
  return mask;
}

Window find_words(const char* text) {
  const std::uint64_t in_word = mask_of(text, [](Bytes bytes) {
    return in_range(bytes | 0x20, 'a', 26) | in_range(bytes, '0', 10);
  });
  Window window{in_word & ~(in_word << 1), ~in_word & in_word << 1, kWindow};
  if (top_bits(load(text) | load(text + 16) | load(text + 32) |
               load(text + 48)) != 0) [[unlikely]] {
    window.used = std::countr_zero(mask_of(text, std::identity()));
    if (window.used == 0) return {};
    const std::uint64_t ascii = ~std::uint64_t{0} >> (kWindow - window.used);
    window.starts &= ascii;
    window.ends &= ascii;
  }
  // The later of two disjoint masks' last bits makes the greater number.
  const std::size_t last_start = std::bit_width(window.starts | 1) - 1;
  const std::size_t unfinished = window.starts > window.ends ? 1 : 0;
  window.used -= (window.used - last_start) & -unfinished;
  return window;
}

// Unlike std::countr_zero, does not test for 0.
std::size_t lowest_bit(std::uint64_t mask) {
  return static_cast<unsigned>(__builtin_ctzll(mask));
}

[[gnu::noinline]] std::uint64_t hash_long_word(std::string_view word,
                                               std::uint64_t seed) {
  WordHasher hasher(seed);
  for (const char byte : word) hasher.add(byte | 0x20);
  return hasher.finish();
}

// A word of at most kShortWord bytes, folded and padded with zeros. Reads that
// many from its start.
Bytes short_word(const char* word, std::size_t length) {
  static constexpr auto kKeep = [] {
    std::array<std::array<char, kShortWord>, kShortWord + 1> keep{};
    for (std::size_t i = 0; i < keep.size(); ++i) {
      std::fill_n(keep[i].begin(), i, '\xFF');
    }
    return keep;
  }();
  return (load(word) | 0x20) & load(kKeep[length].data());
}

// A loop of its own keeps XXH3's constants in registers.
[[gnu::noinline, gnu::flatten]] void hash_short_words(const Bytes* words,
                                                      std::size_t count,
                                                      std::uint64_t seed,
                                                      std::uint64_t* out) {
#pragma GCC unroll 2
  for (std::size_t i = 0; i < count; ++i) {
    std::array<std::uint64_t, 2> halves;
    std::memcpy(halves.data(), &words[i], sizeof halves);
    out[i] = hash_short_word(halves, seed);
  }
}

}  // namespace

[[gnu::flatten]] std::size_t hash_ascii_words(std::string_view text,
                                              std::uint64_t seed,
                                              std::uint64_t*& out) {
  // The end of the text is copied, and padded with bytes that stop the search.
  std::array<char, kWindow + kShortWord> padded;
  if (text.size() < padded.size()) {
    padded.fill('\x80');
    std::copy(text.begin(), text.end(), padded.begin());
    text = {padded.data(), padded.size()};
  }
  const char* at = text.data();
  const char* const last =
      at + std::min(text.size() - padded.size(), 2 * kMaxAsciiWords - kWindow);
  Bytes words[kMaxAsciiWords];
  std::size_t count = 0;
  // The next window is classified before this one's words are cut out, so that
  // it is ready when their loop's last branch is found to be mispredicted.
  for (Window window = find_words(at); window.used != 0;) {
    const char* const next = at + window.used;
    const Window following = next <= last ? find_words(next) : Window{};
    for (; window.ends != 0; window.ends &= window.ends - 1) {
      const std::size_t start = lowest_bit(window.starts);
      const std::size_t length = lowest_bit(window.ends) - start;
      if (length > kShortWord) [[unlikely]] {
        hash_short_words(words, count, seed, out);
        out += count;
        *out++ = hash_long_word({at + start, length}, seed);
        return at + start + length - text.data();
      }
      words[count++] = short_word(at + start, length);
      window.starts &= window.starts - 1;
    }
    at = next;
    window = following;
  }
  hash_short_words(words, count, seed, out);
  out += count;
  return at - text.data();
}

}  // namespace tabsketch::internal
