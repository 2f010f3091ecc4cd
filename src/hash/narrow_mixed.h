#ifndef TABSKETCH_SRC_HASH_NARROW_MIXED_H_
#define TABSKETCH_SRC_HASH_NARROW_MIXED_H_

#include "kernels/hash/narrow_mixed.h"

namespace tabsketch::internal {

// Brings tables into the layout of kernels/hash/narrow_mixed.h. On entry
// `first` and `second` have the hash in their high halves, and `first` has the
// derived characters in its low halves.
void arrange(NarrowMixed& tables, int shift);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_HASH_NARROW_MIXED_H_
