#define TABSKETCH_TARGET Target::kPortable
#define TABSKETCH_HWY_TARGET HWY_SCALAR
#include "kernels/registry-inl.h"
