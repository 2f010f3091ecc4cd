// A kernel is a tag type that describes a pure function:
//
//   struct Example {
//     static std::string name();
//     using Tables = ...;  // All that the function reads besides its input.
//     using In = ...;
//     using Out = ...;
//     // Optional: cheaper or more typical tables to time the strategies on.
//     static Tables for_timing(const Tables&);
//   };
//
// A variant is one implementation of it: a target and a strategy.

#ifndef TABSKETCH_KERNELS_VARIANT_H_
#define TABSKETCH_KERNELS_VARIANT_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace tabsketch::internal {

// In order of preference.
enum class Target : std::uint8_t {
  kAvx512Vbmi,
  kAvx512,
  kAvx2,
  kNeon,
  kSve,
  kPortable,
};
inline constexpr std::array<std::string_view, 6> kTargetNames = {
    "avx512-vbmi", "avx512", "avx2", "neon", "sve", "portable"};

// In the order that they are timed. Those that keep to 256 bits come first,
// since a 512-bit instruction lowers some CPUs' clocks for a while.
enum class Strategy : std::uint8_t {
  kScalar,   // One scalar load per lookup.
  kRows,     // One vector load per lookup, of entries that lie side by side.
  kVector,   // Vector arithmetic, for kernels without tables.
  kAes,      // AES instructions on one block, if the CPU has them.
  kVaes,     // AES instructions on a vector of blocks, if the CPU has them.
  kPermute,  // Byte-sliced tables, looked up in registers.
  kGather,   // The hardware's gather instruction.
};
inline constexpr std::array kStrategies = {
    Strategy::kScalar, Strategy::kRows,    Strategy::kVector, Strategy::kAes,
    Strategy::kVaes,   Strategy::kPermute, Strategy::kGather};
inline constexpr std::array<std::string_view, 7> kStrategyNames = {
    "scalar", "rows", "vector", "aes", "vaes", "permute", "gather"};

constexpr std::string_view name_of(Target target) {
  return kTargetNames[static_cast<std::size_t>(target)];
}
constexpr std::string_view name_of(Strategy strategy) {
  return kStrategyNames[static_cast<std::size_t>(strategy)];
}

// Reads in[0, count) and returns the number of values that it left in `out`.
// Neither buffer need be aligned.
template <class Kernel>
using KernelFunction = std::size_t (*)(const typename Kernel::Tables& tables,
                                       const typename Kernel::In* in,
                                       std::size_t count,
                                       typename Kernel::Out* out);

// One kernel on one target: null where a strategy is not offered.
template <class Kernel>
struct Strategies {
  KernelFunction<Kernel> scalar = nullptr;
  KernelFunction<Kernel> rows = nullptr;
  KernelFunction<Kernel> vector = nullptr;
  KernelFunction<Kernel> aes = nullptr;
  KernelFunction<Kernel> vaes = nullptr;
  KernelFunction<Kernel> permute = nullptr;
  KernelFunction<Kernel> gather = nullptr;

  constexpr KernelFunction<Kernel> operator[](Strategy strategy) const {
    return std::array{scalar, rows, vector, aes, vaes, permute, gather}
        [static_cast<std::size_t>(strategy)];
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_VARIANT_H_
