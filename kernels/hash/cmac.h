// AES-CMAC (RFC 4493) of many strings at once.

#ifndef TABSKETCH_KERNELS_HASH_CMAC_H_
#define TABSKETCH_KERNELS_HASH_CMAC_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "kernels/hash/aes.h"
#include "kernels/variant.h"

namespace tabsketch::internal {

inline constexpr std::size_t kCmacBlock = 16;

struct CmacKey {
  explicit CmacKey(AesBlock key);

  AesRoundKeys round_keys;
  // What is XORed into a last block that holds n bytes and then zeros: its
  // padding and its subkey.
  alignas(16) std::array<AesBlock, kCmacBlock + 1> endings;
};

// Writes the first half of each string's tag. The kernel gathers the blocks
// and leaves the cipher to `encrypt`, because a CPU's vector target does not
// say which AES instructions it has.
struct CmacKernel {
  struct Tables {
    const CmacKey* key;
    KernelFunction<AesBlocksKernel> encrypt;
    bool padded;  // Whether kCmacBlock bytes after each string may be read.
  };
  using In = std::string_view;
  using Out = std::uint64_t;

  static std::string name() { return "aes_cmac64"; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_CMAC_H_
