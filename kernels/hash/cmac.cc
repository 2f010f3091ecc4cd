#include "kernels/hash/cmac.h"

namespace tabsketch::internal {
namespace {

// RFC 4493's doubling, which reads a block as one big-endian number.
AesBlock doubled(const AesBlock& block) {
  const std::uint64_t high = __builtin_bswap64(block[0]);
  const std::uint64_t low = __builtin_bswap64(block[1]);
  return {__builtin_bswap64(high << 1 | low >> 63),
          __builtin_bswap64(low << 1 ^ (high >> 63) * 0x87)};
}

}  // namespace

CmacKey::CmacKey(AesBlock key) : round_keys(key) {
  AesBlock zeros = {};
  aes_by_tables(round_keys, zeros.data(), zeros.size(), zeros.data());
  endings[kCmacBlock] = doubled(zeros);
  for (std::size_t n = 0; n < kCmacBlock; ++n) {
    endings[n] = doubled(endings[kCmacBlock]);
    endings[n][n / 8] ^= std::uint64_t{0x80} << (n % 8 * 8);
  }
}

}  // namespace tabsketch::internal
