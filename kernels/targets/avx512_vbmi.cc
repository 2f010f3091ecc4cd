#include "kernels/registry.h"

#if defined(__x86_64__)
#define TABSKETCH_TARGET Target::kAvx512Vbmi
#define TABSKETCH_HWY_TARGET HWY_AVX3_DL
#include "kernels/registry-inl.h"
#endif
