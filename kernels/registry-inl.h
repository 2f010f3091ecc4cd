// Compiles every kernel for the Highway target TABSKETCH_HWY_TARGET, as
// kTargetKernels. Each file of kernels/targets/ includes this once.

#ifndef TABSKETCH_KERNELS_REGISTRY_INL_H_
#define TABSKETCH_KERNELS_REGISTRY_INL_H_

#include "kernels/b_bit-inl.h"
#include "kernels/equal_slots-inl.h"
#include "kernels/fast_sketch-inl.h"
#include "kernels/minhash-inl.h"
#include "kernels/polynomial-inl.h"
#include "kernels/registry.h"
#include "kernels/tabulation-inl.h"
#include "kernels/threshold_filter-inl.h"
#include "kernels/universal-inl.h"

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
