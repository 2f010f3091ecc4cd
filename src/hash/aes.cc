#include "tabsketch/aes.h"

#include "dispatch/dispatch.h"
#include "src/base/batch.h"
#include "src/base/random_stream.h"
#include "src/hash/aes.h"

namespace tabsketch {

internal::AesRoundKeys internal::aes_round_keys(std::uint64_t seed) {
  AesBlock key;
  RandomStream(seed, Scheme::kAes).fill(key);
  return AesRoundKeys(key);
}

Aes64::Aes64(std::uint64_t seed)
    : round_keys_(std::make_shared<internal::AesRoundKeys>(
          internal::aes_round_keys(seed))) {}

std::uint64_t Aes64::operator()(std::uint64_t key) const {
  // A whole block needs no padding on any CPU's narrowest vector.
  internal::AesBlock block;
  internal::dispatch<internal::AesKernel>(
      {round_keys_.get(), {0, block.size()}}, &key, 1, block.data());
  return block[0];
}

void Aes64::operator()(std::span<const std::uint64_t> keys,
                       std::span<std::uint64_t> out) const {
  internal::check_hash_buffers(keys, out);
  internal::dispatch<internal::AesKernel>({round_keys_.get(), {}}, keys.data(),
                                          keys.size(), out.data());
}

}  // namespace tabsketch
