#ifndef TABSKETCH_SRC_BASE_SCRATCH_H_
#define TABSKETCH_SRC_BASE_SCRATCH_H_

#include <cstddef>

namespace tabsketch::internal {

// An array that is left unwritten, although its type has a constructor. Filling
// it would cost a short call more than its work.
template <class Value, std::size_t kCount>
union Scratch {
  Scratch() {}  // NOLINT(modernize-use-equals-default)

  Value values[kCount];
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_BASE_SCRATCH_H_
