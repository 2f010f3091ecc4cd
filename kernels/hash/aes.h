// AES-128 as a hash. H(x, 2g) and H(x, 2g + 1) are the two halves of the
// encrypted block (x, g), so a run starts at an even index.
//
// Whether a CPU has AES instructions, and how wide, does not follow from its
// vector target: Zen 3 has VAES and no AVX-512, Skylake the reverse, and some
// NEON cores no AES at all. So each width is a strategy, compiled once in
// aes.cc, and dispatch checks the CPU for it.

#ifndef TABSKETCH_KERNELS_HASH_AES_H_
#define TABSKETCH_KERNELS_HASH_AES_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>

#include "kernels/hash/hash_run.h"
#include "kernels/variant.h"

namespace tabsketch::internal {

// Sixteen bytes, as two little-endian numbers.
using AesBlock = std::array<std::uint64_t, 2>;

struct alignas(16) AesRoundKeys {
  explicit AesRoundKeys(AesBlock key);

  std::array<AesBlock, 11> of_round;
};

struct AesRun {
  const AesRoundKeys* round_keys;
  HashRun run;
};

// For a run of width 1, `out` may be the keys.
struct AesKernel {
  using Tables = AesRun;
  using In = std::uint64_t;
  using Out = std::uint64_t;

  static std::string name() { return "aes64"; }

  static AesRun for_timing(const AesRun& aes) { return {aes.round_keys, {}}; }
};

// The cipher alone. Each pair of words is a block, and `out` may be the blocks.
// A word that has no pair is left out.
struct AesBlocksKernel {
  using Tables = AesRoundKeys;
  using In = std::uint64_t;
  using Out = std::uint64_t;

  static std::string name() { return "aes_blocks"; }
};

// Round 0 of the fast sketch: lowers the `size` slots in `out` by SlotRule,
// with each key's H(x, 0). The cipher keeps only the vector units busy and the
// rule only the scalar ones, so one loop does both in little more time than
// either.
struct AesSlotsKernel {
  struct Tables {
    const AesRoundKeys* round_keys;
    std::size_t size;
    std::uint64_t* seconds;  // Gets each key's H(x, 1), unless it is null.
  };
  using In = std::uint64_t;
  using Out = std::uint32_t;

  static std::string name() { return "aes_slots"; }

  static Tables for_timing(const Tables& aes) {
    return {aes.round_keys, 128, nullptr};
  }
};

// Each kernel by table lookups, for any CPU; by AES-NI or Arm's AES
// instructions; and by VAES at its two widths.
std::remove_pointer_t<KernelFunction<AesKernel>> aes_by_tables, aes_by_128_bits,
    aes_by_256_bits, aes_by_512_bits;
std::remove_pointer_t<KernelFunction<AesBlocksKernel>> aes_by_tables,
    aes_by_128_bits, aes_by_256_bits, aes_by_512_bits;
std::remove_pointer_t<KernelFunction<AesSlotsKernel>> aes_by_tables,
    aes_by_128_bits, aes_by_256_bits, aes_by_512_bits;

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_AES_H_
