#ifndef TABSKETCH_SRC_HASH_CMAC_H_
#define TABSKETCH_SRC_HASH_CMAC_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "kernels/hash/cmac.h"

namespace tabsketch::internal {

// That of AesCmac64(seed).
CmacKey cmac_key(std::uint64_t seed);

// With the AES instructions that are the fastest on this CPU.
CmacKernel::Tables cmac_tables(const CmacKey& key, bool padded);

// `padded` is as in CmacKernel.
void cmac_strings(const CmacKey& key, std::span<const std::string_view> strings,
                  bool padded, std::uint64_t* out);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_HASH_CMAC_H_
