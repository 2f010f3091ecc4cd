#include "kernels/registry.h"

#if defined(__x86_64__)
#define TABSKETCH_TARGET Target::kAvx512
#define TABSKETCH_HWY_TARGET HWY_AVX3
#include "kernels/registry-inl.h"
#endif
