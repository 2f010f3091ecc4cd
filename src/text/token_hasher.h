// The tokens of folded text to their hashes.

#ifndef TABSKETCH_SRC_TEXT_TOKEN_HASHER_H_
#define TABSKETCH_SRC_TEXT_TOKEN_HASHER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "kernels/hash/cmac.h"
#include "tabsketch/string_key.h"

namespace tabsketch::internal {

class TokenHasher {
 public:
  // So many bytes after each token must be readable.
  static constexpr std::size_t kPadding = 16;
  // XXH3 takes a token in pieces of this size, and each one's hash is the seed
  // of the next.
  static constexpr std::size_t kPiece = 128;

  // `strings` or a copy of it must outlive this.
  explicit TokenHasher(const StringHasher& strings)
      : seed_(strings.seed_), cmac_(strings.cmac_.get()) {}

  // Token i is the bytes of `text` from bounds[2i] up to bounds[2i + 1].
  void hash(const std::uint8_t* text, std::span<const std::uint16_t> bounds,
            std::uint64_t* out);

  // That of the token " ".
  std::uint64_t of_space() const;

  // Takes the start of a token that is not complete, so that memory does not
  // grow with its length, and returns how much. It leaves under 2 × kPiece
  // bytes, with which the next call's first token must begin.
  std::size_t absorb(std::span<const std::uint8_t> start);

 private:
  void hash_batch(const std::uint8_t* text,
                  std::span<const std::uint16_t> bounds,
                  std::uint64_t* out) const;
  // Does the same and returns true, if most of the tokens are one byte.
  bool look_up_batch(const std::uint8_t* text,
                     std::span<const std::uint16_t> bounds, std::uint64_t* out);
  std::uint64_t hash_absorbed(std::span<const std::uint8_t> rest);

  std::uint64_t seed_;
  const CmacKey* cmac_;  // Null for XXH3.
  bool absorbed_ = false;
  AesBlock chain_ = {};  // CMAC's state, or else XXH3's seed and 0.
  // The hashes of the tokens of one ASCII byte, once a text has had many.
  std::optional<std::array<std::uint64_t, 128>> of_ascii_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_TEXT_TOKEN_HASHER_H_
