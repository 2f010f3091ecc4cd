#include "kernels/registry.h"

#if defined(__AARCH64EL__)
#define TABSKETCH_TARGET Target::kNeon
#define TABSKETCH_HWY_TARGET HWY_NEON
#include "kernels/registry-inl.h"
#endif
