#ifndef TABSKETCH_SRC_HASH_AES_H_
#define TABSKETCH_SRC_HASH_AES_H_

#include <cstdint>

#include "kernels/hash/aes.h"

namespace tabsketch::internal {

// Those of Aes64(seed).
AesRoundKeys aes_round_keys(std::uint64_t seed);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_HASH_AES_H_
