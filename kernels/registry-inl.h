// Compiles every kernel for the Highway target TABSKETCH_HWY_TARGET, as
// Compiled<TABSKETCH_TARGET>. Each file of kernels/targets/ includes this once.

#ifndef TABSKETCH_KERNELS_REGISTRY_INL_H_
#define TABSKETCH_KERNELS_REGISTRY_INL_H_

#include <type_traits>
#include <utility>

#include "kernels/hash/aes-inl.h"
#include "kernels/hash/cmac-inl.h"
#include "kernels/hash/highly_independent-inl.h"
#include "kernels/hash/polynomial-inl.h"
#include "kernels/hash/splitmix-inl.h"
#include "kernels/hash/tabulation-inl.h"
#include "kernels/hash/threshold_filter-inl.h"
#include "kernels/hash/tornado-inl.h"
#include "kernels/hash/universal-inl.h"
#include "kernels/registry.h"
#include "kernels/sketch/b_bit-inl.h"
#include "kernels/sketch/equal_slots-inl.h"
#include "kernels/sketch/fast_sketch-inl.h"
#include "kernels/sketch/fast_sketch_family-inl.h"
#include "kernels/sketch/minhash-inl.h"
#include "kernels/sketch/reduce-inl.h"
#include "kernels/sketch/registers-inl.h"
#include "kernels/text/fold-inl.h"
#include "kernels/text/short_tokens-inl.h"
#include "kernels/text/split-inl.h"

// None of this has the target's instructions, so it may run on any CPU.
namespace tabsketch::internal {

template <Target kTarget>
template <class Kernel>
const Strategies<Kernel>& Compiled<kTarget>::variants() {
  static constexpr Strategies<Kernel> kVariants =
      HWY_NAMESPACE::strategies(Kernel{});
  return kVariants;
}

namespace HWY_NAMESPACE {

// Bit i says whether the kernel has strategy i. It compares types, because GCC
// under UBSan takes no comparison of a function's address for a constant.
template <class Kernel, std::size_t... kIndex>
constexpr unsigned offered_by(std::index_sequence<kIndex...> /*all*/) {
  using Function = KernelFunction<Kernel>;
  constexpr auto kVariants = strategies(Kernel{});
  return (... |
          (std::is_same_v<
               std::integral_constant<Function, kVariants[kStrategies[kIndex]]>,
               std::integral_constant<Function, nullptr>>
               ? 0U
               : 1U << kIndex));
}

}  // namespace HWY_NAMESPACE

// From a constant, so that it refers to no kernel.
template <Target kTarget>
bool Compiled<kTarget>::offers(Strategy strategy) {
  constexpr std::make_index_sequence<kStrategies.size()> kAll;
#define TABSKETCH_OFFERED(...) | HWY_NAMESPACE::offered_by<__VA_ARGS__>(kAll)
  constexpr unsigned kOffered = 0 TABSKETCH_FOR_EACH_KERNEL(TABSKETCH_OFFERED);
  return (kOffered >> static_cast<int>(strategy) & 1) != 0;
}

template struct Compiled<TABSKETCH_TARGET>;
#define TABSKETCH_INSTANTIATE(...)        \
  template const Strategies<__VA_ARGS__>& \
  Compiled<TABSKETCH_TARGET>::variants<__VA_ARGS__>();
TABSKETCH_FOR_EACH_KERNEL(TABSKETCH_INSTANTIATE)

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_REGISTRY_INL_H_
