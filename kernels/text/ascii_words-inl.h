// A window of 64 bytes becomes a bit mask of letters and digits, whose edges
// are the words; so a branch is mispredicted once a window, not once a word.
// Each word is cut out with one load and a mask, and a second pass hashes them.
// Setting bit 5 folds a letter and keeps a digit. ASCII needs no other step of
// docs/text.md, which is why this equals the reference.

#ifndef TABSKETCH_KERNELS_TEXT_ASCII_WORDS_INL_H_
#define TABSKETCH_KERNELS_TEXT_ASCII_WORDS_INL_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "kernels/simd/simd-inl.h"
#include "kernels/text/ascii_words.h"
#include "kernels/text/byte_classes-inl.h"
#include "kernels/text/word_hash.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

// Bit i of `starts` says that a token starts at byte i, and of `ends` that an
// ASCII byte there ends one. The nth start goes with the nth end.
struct TokenWindow {
  std::uint64_t starts = 0;
  std::uint64_t ends = 0;
  std::size_t used = 0;  // Up to an unfinished token, or a byte beyond ASCII.
};

template <bool kSymbols>
HWY_INLINE TokenWindow find_tokens(const std::uint8_t* text) {
  const ByteClasses bytes = classify_bytes<kSymbols>(text);
  TokenWindow window{(bytes.word & ~(bytes.word << 1)) | bytes.symbol,
                     (~bytes.word & bytes.word << 1) | bytes.symbol << 1,
                     kByteWindow};
  if (bytes.beyond_ascii != 0) [[unlikely]] {
    window.used = std::countr_zero(bytes.beyond_ascii);
    const std::uint64_t ascii = (std::uint64_t{1} << window.used) - 1;
    window.starts &= ascii;
    window.ends &= ascii;
  }
  // The last token is unfinished if no end comes after its start.
  const std::size_t last_start = std::bit_width(window.starts | 1) - 1;
  const std::size_t unfinished =
      (window.starts != 0) & (window.ends >> last_start <= 1);
  window.used -= (window.used - last_start) & -unfinished;
  return window;
}

using ShortWord = std::array<std::uint64_t, 2>;

// kKeepBytes[n] is n bytes of ones, and then zeros.
inline constexpr auto kKeepBytes = [] {
  std::array<std::array<std::uint8_t, kShortWord>, kShortWord + 1> keep{};
  for (std::size_t n = 0; n < keep.size(); ++n) {
    for (std::size_t i = 0; i < n; ++i) keep[n][i] = 0xFF;
  }
  return keep;
}();

// Folds a token of at most kShortWord bytes, and pads it with zeros. Reads that
// many from its start.
template <bool kSymbols>
HWY_INLINE void cut_token(const std::uint8_t* token, std::size_t length,
                          ShortWord& out) {
  const std::uint8_t fold = !kSymbols || is_word_byte(*token) ? 0x20 : 0;
#if TABSKETCH_HAVE_SIMD
  const hn::CappedTag<std::uint8_t, kShortWord> d;
  const auto folded = hn::Or(hn::LoadU(d, token), hn::Set(d, fold));
  hn::StoreU(hn::And(folded, hn::LoadU(d, kKeepBytes[length].data())), d,
             reinterpret_cast<std::uint8_t*>(out.data()));
#else
  ShortWord keep;
  std::memcpy(keep.data(), kKeepBytes[length].data(), kShortWord);
  std::memcpy(out.data(), token, kShortWord);
  for (std::size_t i = 0; i < 2; ++i) {
    out[i] = (out[i] | fold * kEachByte) & keep[i];
  }
#endif
}

// A loop of its own keeps XXH3's constants in registers.
[[gnu::noinline, gnu::flatten]] inline std::uint64_t* hash_short_words(
    const ShortWord* words, std::size_t count, std::uint64_t seed,
    std::uint64_t* out) {
#pragma GCC unroll 2
  for (std::size_t i = 0; i < count; ++i) {
    out[i] = hash_short_word(words[i], seed);
  }
  return out + count;
}

[[gnu::noinline]] inline std::uint64_t hash_long_word(const std::uint8_t* word,
                                                      std::size_t length,
                                                      std::uint64_t seed) {
  WordHasher hasher(seed);
  for (std::size_t i = 0; i < length; ++i) hasher.add(word[i] | 0x20);
  return hasher.finish();
}

// Hashes the short tokens of the windows that start from `at` to `last`, and
// returns where it stopped: after them, before a long word, or where a window
// has nothing to give. Reads up to kByteWindow + kShortWord bytes from `last`.
template <bool kSymbols>
HWY_INLINE const std::uint8_t* hash_windows(const std::uint8_t* at,
                                            const std::uint8_t* last,
                                            std::uint64_t seed,
                                            std::uint64_t*& out) {
  constexpr std::size_t kHashAt = 192;
  ShortWord words[kHashAt + kByteWindow];
  std::size_t count = 0;
  // The next window is classified before this one's words are cut out, so that
  // it is ready when their loop's last branch is found to be mispredicted.
  for (TokenWindow window = find_tokens<kSymbols>(at); window.used != 0;) {
    const std::uint8_t* const next = at + window.used;
    const TokenWindow following =
        next <= last ? find_tokens<kSymbols>(next) : TokenWindow{};
    for (; window.ends != 0; window.ends &= window.ends - 1) {
      const std::size_t start =
          hwy::Num0BitsBelowLS1Bit_Nonzero64(window.starts);
      const std::size_t length =
          hwy::Num0BitsBelowLS1Bit_Nonzero64(window.ends) - start;
      if (length > kShortWord) [[unlikely]] {
        out = hash_short_words(words, count, seed, out);
        return at + start;
      }
      cut_token<kSymbols>(at + start, length, words[count++]);
      window.starts &= window.starts - 1;
    }
    if (count >= kHashAt) {
      out = hash_short_words(words, count, seed, out);
      count = 0;
    }
    at = next;
    window = following;
  }
  out = hash_short_words(words, count, seed, out);
  return at;
}

template <bool kSymbols>
HWY_NOINLINE std::size_t hash_tokens(std::uint64_t seed,
                                     const std::uint8_t* text, std::size_t size,
                                     std::uint64_t* const first) {
  constexpr std::size_t kReach = kByteWindow + kShortWord;
  std::uint64_t* out = first;
  std::size_t done = 0;
  while (done < size && text[done] < 0x80) {
    // The end of the text is copied, and padded with bytes that stop the
    // search.
    std::uint8_t padded[2 * kReach];
    const std::size_t left = size - done;
    const std::uint8_t* from = text + done;
    if (left < kReach) {
      std::memset(padded, 0x80, sizeof padded);
      std::memcpy(padded, from, left);
      from = padded;
    }
    const std::uint8_t* const last =
        from + (left < kReach ? left : left - kReach);
    const std::uint8_t* const stop =
        hash_windows<kSymbols>(from, last, seed, out);
    done += stop - from;
    if (stop > last) continue;

    // Next is a long word, or else the point to stop at.
    std::size_t end = done;
    while (end < size && is_word_byte(text[end])) ++end;
    if (end == done || end == size || text[end] >= 0x80) break;
    *out++ = hash_long_word(text + done, end - done, seed);
    done = end;
  }
  *out++ = done;
  return out - first;
}

inline std::size_t hash_ascii_words(const AsciiWordsKernel::Tables& tables,
                                    const std::uint8_t* text, std::size_t size,
                                    std::uint64_t* out) {
  return tables.symbols ? hash_tokens<true>(tables.seed, text, size, out)
                        : hash_tokens<false>(tables.seed, text, size, out);
}

constexpr Strategies<AsciiWordsKernel> strategies(AsciiWordsKernel /*kernel*/) {
  if (kHaveSimd) return {.vector = hash_ascii_words};
  return {.scalar = hash_ascii_words};
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_TEXT_ASCII_WORDS_INL_H_
