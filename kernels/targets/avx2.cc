#include "kernels/registry.h"

#if defined(__x86_64__)
#define TABSKETCH_TARGET Target::kAvx2
#define TABSKETCH_HWY_TARGET HWY_AVX2
#include "kernels/registry-inl.h"
#endif
