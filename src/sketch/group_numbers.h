// Checks a column of group numbers, and reads them as 32-bit words.

#ifndef TABSKETCH_SRC_SKETCH_GROUP_NUMBERS_H_
#define TABSKETCH_SRC_SKETCH_GROUP_NUMBERS_H_

#include <cstddef>
#include <cstdint>

#include "tabsketch/column.h"

namespace tabsketch::internal {

// The number of groups, at least `present`, that these numbers need. Throws
// InvalidArgument unless there are `rows` of them, and each is an integer from
// 0 below kMaxGroups.
std::size_t groups_needed(const Column& numbers, std::size_t rows,
                          std::size_t present);

// Writes `count` checked numbers, at most kColumnBlock, from row `first` on.
void read_numbers(const Column& numbers, std::size_t first, std::size_t count,
                  std::uint32_t* out);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_GROUP_NUMBERS_H_
