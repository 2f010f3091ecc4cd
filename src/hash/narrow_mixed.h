#ifndef TABSKETCH_SRC_HASH_NARROW_MIXED_H_
#define TABSKETCH_SRC_HASH_NARROW_MIXED_H_

#include "kernels/hash/narrow_mixed.h"

namespace tabsketch::internal {

// Brings tables into the layout of kernels/hash/narrow_mixed.h. On entry
// `first` and `second` have the hash in their high halves, and `first` has the
// derived characters in its low halves.
void arrange(NarrowMixed& tables, int shift);

// The first step of arrange(), after which a 32-bit key takes four lookups.
// Doing it again changes nothing.
void fold_high_zeros(NarrowMixed& tables);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_HASH_NARROW_MIXED_H_
