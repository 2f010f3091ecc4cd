// The whole public interface.

#ifndef TABSKETCH_TABSKETCH_H_
#define TABSKETCH_TABSKETCH_H_

#include "tabsketch/aligned_sketch.h"
#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/b_bit.h"
#include "tabsketch/basic_sketch.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/bloom_filter.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/cpu.h"
#include "tabsketch/dedup.h"
#include "tabsketch/entropy.h"
#include "tabsketch/error.h"
#include "tabsketch/estimate.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/hyperloglog.h"
#include "tabsketch/key_kind.h"
#include "tabsketch/lsh.h"
#include "tabsketch/lsh_plan.h"
#include "tabsketch/minhash.h"
#include "tabsketch/oph.h"
#include "tabsketch/pcsa.h"
#include "tabsketch/polynomial.h"
#include "tabsketch/rarity.h"
#include "tabsketch/row_batch.h"
#include "tabsketch/shingle.h"
#include "tabsketch/stored.h"
#include "tabsketch/string_key.h"
#include "tabsketch/tabulation.h"
#include "tabsketch/text_sketcher.h"
#include "tabsketch/threads.h"
#include "tabsketch/universal.h"
#include "tabsketch/utf8.h"
#include "tabsketch/window.h"

#endif  // TABSKETCH_TABSKETCH_H_
