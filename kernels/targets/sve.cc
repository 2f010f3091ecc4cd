// Older Clang's <arm_sve.h> works only when the whole program requires SVE.

#include "kernels/registry.h"

#if defined(__AARCH64EL__) && defined(__linux__) && \
    (!defined(__clang__) || defined(__ARM_FEATURE_SVE))
#define TABSKETCH_HWY_TARGET HWY_SVE
#include "kernels/registry-inl.h"
#endif

namespace tabsketch::internal {

#ifdef TABSKETCH_HWY_TARGET
constinit const Kernels* const kSveKernels = &HWY_NAMESPACE::kTargetKernels;
#else
constinit const Kernels* const kSveKernels = nullptr;
#endif

}  // namespace tabsketch::internal
