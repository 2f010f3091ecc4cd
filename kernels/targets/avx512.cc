#include "kernels/registry.h"

#if defined(__x86_64__)
#define TABSKETCH_HWY_TARGET HWY_AVX3
#include "kernels/registry-inl.h"
#endif

namespace tabsketch::internal {

#ifdef TABSKETCH_HWY_TARGET
constinit const Kernels* const kAvx512Kernels = &HWY_NAMESPACE::kTargetKernels;
#else
constinit const Kernels* const kAvx512Kernels = nullptr;
#endif

}  // namespace tabsketch::internal
