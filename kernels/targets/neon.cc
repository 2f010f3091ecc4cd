#include "kernels/registry.h"

#if defined(__AARCH64EL__)
#define TABSKETCH_HWY_TARGET HWY_NEON
#include "kernels/registry-inl.h"
#endif

namespace tabsketch::internal {

#ifdef TABSKETCH_HWY_TARGET
constinit const Kernels* const kNeonKernels = &HWY_NAMESPACE::kTargetKernels;
#else
constinit const Kernels* const kNeonKernels = nullptr;
#endif

}  // namespace tabsketch::internal
