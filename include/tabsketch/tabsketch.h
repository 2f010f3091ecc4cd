// The whole public interface.

#ifndef TABSKETCH_TABSKETCH_H_
#define TABSKETCH_TABSKETCH_H_

#include "tabsketch/aligned_sketch.h"
#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/cpu.h"
#include "tabsketch/error.h"
#include "tabsketch/estimate.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/minhash.h"
#include "tabsketch/string_key.h"
#include "tabsketch/tabulation.h"

#endif  // TABSKETCH_TABSKETCH_H_
