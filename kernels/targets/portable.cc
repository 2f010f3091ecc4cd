#define TABSKETCH_HWY_TARGET HWY_SCALAR
#include "kernels/registry-inl.h"

namespace tabsketch::internal {

constinit const Kernels* const kPortableKernels =
    &HWY_NAMESPACE::kTargetKernels;

}  // namespace tabsketch::internal
