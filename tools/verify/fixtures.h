// The fixtures of all kernels.

#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURES_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURES_H_

#include "tools/verify/fixture_aligned.h"
#include "tools/verify/fixture_arithmetic.h"
#include "tools/verify/fixture_b_bit.h"
#include "tools/verify/fixture_family.h"
#include "tools/verify/fixture_registers.h"
#include "tools/verify/fixture_tabulation.h"
#include "tools/verify/fixture_text.h"
#include "tools/verify/fixture_threshold_filter.h"

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURES_H_
