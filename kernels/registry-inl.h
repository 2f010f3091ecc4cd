// Compiles every kernel for the Highway target TABSKETCH_HWY_TARGET, as
// kTargetKernels. Each file of kernels/targets/ includes this once.

#ifndef TABSKETCH_KERNELS_REGISTRY_INL_H_
#define TABSKETCH_KERNELS_REGISTRY_INL_H_

#include "kernels/hash/aes-inl.h"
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
#include "kernels/text/ascii_words-inl.h"

namespace tabsketch::internal::HWY_NAMESPACE {

struct ThisTarget {
  template <class Kernel>
  static constexpr Strategies<Kernel> of(Kernel kernel) {
    return strategies(kernel);
  }
};

// Constant data: no instruction of the target runs until dispatch allows it.
inline constexpr Kernels kTargetKernels = Kernels::collect<ThisTarget>();

}  // namespace tabsketch::internal::HWY_NAMESPACE

#endif  // TABSKETCH_KERNELS_REGISTRY_INL_H_
