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
#include "kernels/simd/lookup.h"
#include "kernels/simd/where.h"
#include "src/base/scratch.h"
#include "src/hash/cmac.h"

namespace tabsketch::internal {
namespace {

constexpr std::size_t kTokenBatch = 256;

// Token i is the byte i.
constexpr auto kAscii = [] {
  struct {
    std::array<std::uint8_t, 128 + TokenHasher::kPadding> text;
    std::array<std::uint16_t, 256> bounds;
  } tokens = {};
  for (std::size_t byte = 0; byte < 128; ++byte) {
    tokens.text[byte] = static_cast<std::uint8_t>(byte);
    tokens.bounds[2 * byte] = static_cast<std::uint16_t>(byte);
    tokens.bounds[2 * byte + 1] = static_cast<std::uint16_t>(byte + 1);
  }
  return tokens;
}();

std::uint16_t length_of(std::span<const std::uint16_t> bounds, std::size_t i) {
  return bounds[2 * i + 1] - bounds[2 * i];
}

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

// All are hashed as if they were short. Any that are long are hashed again.
[[gnu::flatten]] void xxh3_batch(std::uint64_t seed, const std::uint8_t* text,
                                 std::span<const std::uint16_t> bounds,
                                 std::uint64_t* out) {
  const std::size_t count = dispatch<ShortTokensKernel>(
      {text, seed}, bounds.data(), bounds.size(), out);
  std::uint16_t beyond = 0;
  for (std::size_t i = 0; i < count; ++i) beyond |= length_of(bounds, i) - 1;
  if (beyond < kShortToken) return;

  for_each_where(
      count, [&](std::size_t i) { return length_of(bounds, i) > kShortToken; },
      [&](std::size_t i) {
        const std::size_t length = length_of(bounds, i);
        const std::uint8_t* const token = text + bounds[2 * i];
        out[i] = length > kShortToken && length <= 2 * kShortToken
                     ? XXH3_64bits_withSeed(token, length, seed)
                     : xxh3_any({token, length}, seed);
      });
}

void cmac_batch(const CmacKey& key, const std::uint8_t* text,
                std::span<const std::uint16_t> bounds, std::uint64_t* out) {
  const std::size_t count = bounds.size() / 2;
  Scratch<std::string_view, kTokenBatch> tokens;
  for (std::size_t i = 0; i < count; ++i) {
    tokens.values[i] = {reinterpret_cast<const char*>(text) + bounds[2 * i],
                        length_of(bounds, i)};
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
    const auto some = bounds.subspan(2 * at, 2 * batch);
    if (!look_up_batch(text, some, out + at)) hash_batch(text, some, out + at);
  }
}

void TokenHasher::hash_batch(const std::uint8_t* text,
                             std::span<const std::uint16_t> bounds,
                             std::uint64_t* out) const {
  if (cmac_ != nullptr) {
    cmac_batch(*cmac_, text, bounds, out);
  } else {
    xxh3_batch(seed_, text, bounds, out);
  }
}

// For character shingles in Latin script. Folded text is UTF-8, so a token of
// one byte is ASCII.
bool TokenHasher::look_up_batch(const std::uint8_t* text,
                                std::span<const std::uint16_t> bounds,
                                std::uint64_t* out) {
  const std::size_t count = bounds.size() / 2;
  if (!of_ascii_ && count < kTokenBatch) return false;
  const auto is_longer = [&](std::size_t i) {
    return length_of(bounds, i) != 1;
  };
  std::uint16_t longer = 0;
  for (std::size_t i = 0; i < count; ++i) longer += is_longer(i) ? 1 : 0;
  if (longer > count / 4) return false;

  if (!of_ascii_) {
    hash_batch(kAscii.text.data(), kAscii.bounds, of_ascii_.emplace().data());
  }
  const std::uint64_t* const table = of_ascii_->data();
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) {
    std::size_t byte = text[bounds[2 * i]];
    keep_scalar(byte);
    out[i] = table[byte & 0x7F];
  }
  if (longer == 0) return true;

  std::array<std::uint16_t, kTokenBatch / 4> places;
  std::array<std::uint16_t, kTokenBatch / 2> listed;
  std::size_t found = 0;
  for_each_where(count, is_longer, [&](std::size_t i) {
    std::copy_n(&bounds[2 * i], 2, &listed[2 * found]);
    places[found++] = static_cast<std::uint16_t>(i);
  });
  std::array<std::uint64_t, kTokenBatch / 4> hashes;
  hash_batch(text, std::span(listed).first(2 * found), hashes.data());
  for (std::size_t i = 0; i < found; ++i) out[places[i]] = hashes[i];
  return true;
}

std::uint64_t TokenHasher::of_space() const {
  std::uint64_t hash = 0;
  hash_batch(kAscii.text.data(),
             std::span(kAscii.bounds).subspan(std::size_t{2} * ' ', 2), &hash);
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
