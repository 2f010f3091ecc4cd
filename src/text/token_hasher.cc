// A token of under 16 bytes is padded with zeros for XXH3. Unpadded, XXH3
// branches on the length at 4 and 9 bytes, which no predictor learns on prose;
// padded, most words take one straight path.

#include "src/text/token_hasher.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "dispatch/dispatch.h"
#include "kernels/simd/bytes.h"
#include "src/base/scratch.h"
#include "src/hash/cmac.h"

namespace tabsketch::internal {
namespace {

constexpr std::size_t kTokenBatch = 256;

[[gnu::noinline]] std::uint64_t xxh3_any(std::span<const std::uint8_t> token,
                                         std::uint64_t seed) {
  while (token.size() > kShortToken) {
    const std::size_t length = std::min(token.size(), TokenHasher::kPiece);
    seed = XXH3_64bits_withSeed(token.data(), length, seed);
    token = token.subspan(length);
  }
  if (token.empty()) return seed;
  std::array<std::uint8_t, kShortToken> padded = {};
  std::ranges::copy(token, padded.begin());
  return XXH3_64bits_withSeed(padded.data(), padded.size(), seed);
}

// All are hashed as if they were short. Any that are long are listed without a
// branch, and hashed again.
[[gnu::flatten]] void xxh3_batch(std::uint64_t seed, const std::uint8_t* text,
                                 const std::uint16_t* bounds, std::size_t count,
                                 std::uint64_t* out) {
  dispatch<ShortTokensKernel>({text, seed}, bounds, 2 * count, out);
  const auto length_of = [&](std::size_t i) {
    return static_cast<std::uint16_t>(bounds[2 * i + 1] - bounds[2 * i]);
  };
  std::uint16_t beyond = 0;
  for (std::size_t i = 0; i < count; ++i) beyond |= length_of(i) - 1;
  if (beyond < kShortToken) return;

  std::array<std::uint32_t, kTokenBatch> long_tokens;
  std::size_t long_count = 0;
  for (std::size_t i = 0; i < count; ++i) {
    long_tokens[long_count] = static_cast<std::uint32_t>(i);
    long_count += length_of(i) > kShortToken;
  }
  for (const std::size_t i : std::span(long_tokens).first(long_count)) {
    const std::size_t length = length_of(i);
    const std::uint8_t* const token = text + bounds[2 * i];
    out[i] = length > kShortToken && length <= 2 * kShortToken
                 ? XXH3_64bits_withSeed(token, length, seed)
                 : xxh3_any({token, length}, seed);
  }
}

void cmac_batch(const CmacKey& key, const std::uint8_t* text,
                const std::uint16_t* bounds, std::size_t count,
                std::uint64_t* out) {
  Scratch<std::string_view, kTokenBatch> tokens;
  for (std::size_t i = 0; i < count; ++i) {
    tokens.values[i] = {reinterpret_cast<const char*>(text) + bounds[2 * i],
                        std::size_t{bounds[2 * i + 1]} - bounds[2 * i]};
  }
  cmac_strings(key, std::span(tokens.values).first(count), /*padded=*/true,
               out);
}

void cmac_block(const CmacKey& key, const std::uint8_t* block,
                AesBlock& chain) {
  chain = {chain[0] ^ load_little_endian(block),
           chain[1] ^ load_little_endian(block + 8)};
  cmac_tables(key, /*padded=*/true)
      .encrypt(key.round_keys, chain.data(), chain.size(), chain.data());
}

}  // namespace

void TokenHasher::hash(const std::uint8_t* text,
                       std::span<const std::uint16_t> bounds,
                       std::uint64_t* out) {
  const std::size_t count = bounds.size() / 2;
  std::size_t at = 0;
  if (absorbed_ && count != 0) {
    out[at++] = hash_absorbed({text + bounds[0], text + bounds[1]});
  }
  for (; at < count; at += kTokenBatch) {
    const std::size_t batch = std::min(kTokenBatch, count - at);
    if (cmac_ != nullptr) {
      cmac_batch(*cmac_, text, &bounds[2 * at], batch, out + at);
    } else {
      xxh3_batch(seed_, text, &bounds[2 * at], batch, out + at);
    }
  }
}

std::uint64_t TokenHasher::of_space() const {
  static constexpr std::array<std::uint8_t, 1 + kPadding> kSpace = {' '};
  static constexpr std::array<std::uint16_t, 2> kBounds = {0, 1};
  TokenHasher apart = *this;
  apart.absorbed_ = false;
  std::uint64_t hash = 0;
  apart.hash(kSpace.data(), kBounds, &hash);
  return hash;
}

std::size_t TokenHasher::absorb(std::span<const std::uint8_t> start) {
  if (start.size() < 2 * kPiece) return 0;
  if (!absorbed_) chain_ = {cmac_ != nullptr ? 0 : seed_, 0};
  absorbed_ = true;
  const std::size_t taken = (start.size() / kPiece - 1) * kPiece;
  if (cmac_ == nullptr) {
    chain_[0] = xxh3_any(start.first(taken), chain_[0]);
    return taken;
  }
  for (std::size_t at = 0; at < taken; at += kCmacBlock) {
    cmac_block(*cmac_, &start[at], chain_);
  }
  return taken;
}

std::uint64_t TokenHasher::hash_absorbed(std::span<const std::uint8_t> rest) {
  absorbed_ = false;
  if (cmac_ == nullptr) return xxh3_any(rest, chain_[0]);
  for (; rest.size() > kCmacBlock; rest = rest.subspan(kCmacBlock)) {
    cmac_block(*cmac_, rest.data(), chain_);
  }
  std::array<std::uint8_t, kCmacBlock> last = {};
  std::ranges::copy(rest, last.begin());
  const AesBlock& ending = cmac_->endings[rest.size()];
  chain_ = {chain_[0] ^ ending[0], chain_[1] ^ ending[1]};
  cmac_block(*cmac_, last.data(), chain_);
  return chain_[0];
}

}  // namespace tabsketch::internal
