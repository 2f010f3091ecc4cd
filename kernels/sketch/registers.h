// Kernels on the one-byte registers of HyperLogLog and UltraLogLog, which
// kernels/sketch/reduce.h defines.

#ifndef TABSKETCH_KERNELS_SKETCH_REGISTERS_H_
#define TABSKETCH_KERNELS_SKETCH_REGISTERS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

namespace tabsketch::internal {

// For each hash, the register that it picks and what that would hold if it had
// seen nothing else, as 256 × index + value. That is never 0.
struct RegisterOffersKernel {
  struct Tables {
    std::size_t size;
    int shift;  // The bits below the rank: 0 for HyperLogLog, 2 for
                // UltraLogLog.
  };
  using In = std::uint64_t;
  using Out = std::uint32_t;

  static std::string name() { return "register_offers"; }
};

// out[i] is the UltraLogLog register that has seen the ranks of both in[i] and
// other[i]. `out` may be either of them.
struct UltraJoinKernel {
  using Tables = const std::uint8_t*;  // other
  using In = std::uint8_t;
  using Out = std::uint8_t;

  static std::string name() { return "ultra_join"; }

  // What the smaller of two registers knows of the two ranks below the larger's
  // highest, by its distance from the larger with its low bits set.
  alignas(16) static constexpr std::array<std::uint8_t, 256> kBelow = {
      3, 2, 1, 0, 3, 3, 2, 2, 1, 1, 1, 1};

  static std::uint8_t join(std::uint8_t a, std::uint8_t b) {
    const unsigned high = a > b ? a : b;
    const unsigned low = a ^ b ^ high;
    const unsigned known = low != 0 ? 3 : 0;
    return static_cast<std::uint8_t>(high | (kBelow[(high | 3) - low] & known));
  }
};

// out[v] is the number of registers that hold v, for each of the kValues.
struct TallyKernel {
  static constexpr std::size_t kValues = 256;

  struct Tables {};
  using In = std::uint8_t;
  using Out = std::uint32_t;

  static std::string name() { return "tally_registers"; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SKETCH_REGISTERS_H_
