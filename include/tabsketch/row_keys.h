// One key for a row of several columns, as for COUNT(DISTINCT a, b).

#ifndef TABSKETCH_ROW_KEYS_H_
#define TABSKETCH_ROW_KEYS_H_

#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "tabsketch/column.h"

namespace tabsketch {

// A key for each row, which depends on the keys of its values, on their order,
// and on which are missing. A row of missing values has a key too. Strings are
// hashed by AesCmac64(seed). docs/specification-text.md specifies every bit.
// Throws InvalidArgument if there is no column, or the lengths differ.
//
// Cost: one AES block for each value, and two AES key schedules for a call.
// Guarantee: two different rows, chosen without sight of the seed, get one key
// with a probability of about 2^-64, or twice that if they differ only in
// strings, unless AES can be told from a random permutation. The keys look
// random, and so may go to a sketcher as ready-made hashes.
void row_keys(std::span<const Column> columns, std::uint64_t seed,
              std::span<std::uint64_t> out);

std::vector<std::uint64_t> row_keys(std::span<const Column> columns,
                                    std::uint64_t seed = 0);

inline std::vector<std::uint64_t> row_keys(
    std::initializer_list<Column> columns, std::uint64_t seed = 0) {
  return row_keys(std::span(columns), seed);
}

}  // namespace tabsketch

#endif  // TABSKETCH_ROW_KEYS_H_
