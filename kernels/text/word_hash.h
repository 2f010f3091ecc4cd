// The hash of a word: seeded XXH3-64 of its bytes, padded with zeros to at
// least 16. Unpadded, XXH3 branches on the length at 4 and 9 bytes, which no
// predictor learns on prose; padded, nearly every word takes one straight path.

#ifndef TABSKETCH_KERNELS_TEXT_WORD_HASH_H_
#define TABSKETCH_KERNELS_TEXT_WORD_HASH_H_

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <array>
#include <cstddef>
#include <cstdint>

namespace tabsketch::internal {

inline constexpr std::size_t kShortWord = 16;

// A word of at most kShortWord bytes, zero-padded and in memory order.
inline std::uint64_t hash_short_word(const std::array<std::uint64_t, 2>& bytes,
                                     std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), kShortWord, seed);
}

// A word of any length, a byte at a time, in constant memory: the hash of each
// full piece is the seed of the next.
class WordHasher {
 public:
  explicit WordHasher(std::uint64_t seed) : seed_(seed), chain_(seed) {}

  std::uint64_t seed() const { return seed_; }
  bool empty() const { return length_ == 0; }

  void add(std::uint8_t byte) {
    if (length_ == piece_.size()) chain_ = take_piece();
    piece_[length_++] = byte;
  }

  // Leaves the hasher empty.
  std::uint64_t finish() {
    const std::uint64_t hash = take_piece();
    chain_ = seed_;
    return hash;
  }

 private:
  std::uint64_t take_piece() {
    const std::uint64_t hash =
        length_ <= kShortWord
            ? XXH3_64bits_withSeed(piece_.data(), kShortWord, chain_)
            : XXH3_64bits_withSeed(piece_.data(), length_, chain_);
    for (std::size_t i = 0; i < kShortWord; ++i) piece_[i] = 0;
    length_ = 0;
    return hash;
  }

  std::uint64_t seed_;
  std::uint64_t chain_;
  std::size_t length_ = 0;
  std::array<std::uint8_t, 128> piece_{};
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_TEXT_WORD_HASH_H_
