#include "kernels/registry.h"

#if defined(TABSKETCH_BUILDS_SVE)
#define TABSKETCH_TARGET Target::kSve
#define TABSKETCH_HWY_TARGET HWY_SVE
#include "kernels/registry-inl.h"
#endif
