#include "kernels/registry.h"

#if defined(__x86_64__)
#define TABSKETCH_HWY_TARGET HWY_AVX3_DL
#include "kernels/registry-inl.h"
#endif

namespace tabsketch::internal {

#ifdef TABSKETCH_HWY_TARGET
constinit const Kernels* const kAvx512VbmiKernels =
    &HWY_NAMESPACE::kTargetKernels;
#else
constinit const Kernels* const kAvx512VbmiKernels = nullptr;
#endif

}  // namespace tabsketch::internal
