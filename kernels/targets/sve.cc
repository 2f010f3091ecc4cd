// Not under Clang: its older <arm_sve.h> works only when the whole program
// requires SVE, and newer Highway refuses SVE under it.

#include "kernels/registry.h"

#if defined(__AARCH64EL__) && defined(__linux__) && !defined(__clang__)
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
