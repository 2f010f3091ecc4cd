// The key of a row of several columns, as docs/specification-text.md specifies
// it.

#ifndef TABSKETCH_REFERENCE_ROW_KEYS_H_
#define TABSKETCH_REFERENCE_ROW_KEYS_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "reference/aes.h"
#include "reference/random_stream.h"

namespace tabsketch::reference {

class RowKey {
 public:
  explicit RowKey(std::uint64_t seed)
      : cipher_(block_of(Stream{seed, 19}.word(0), Stream{seed, 19}.word(1))) {}

  // Takes the key of each value, or none where it is missing.
  std::uint64_t operator()(
      const std::vector<std::optional<std::uint64_t>>& row) const {
    Aes128::Block state = block_of(0, 0);
    for (const std::optional<std::uint64_t>& key : row) {
      const std::uint64_t tag = 2 * row.size() + (key ? 0 : 1);
      state = cipher_(block_of(half_of(state, 0) ^ key.value_or(0),
                               half_of(state, 1) ^ tag));
    }
    return half_of(state, 0);
  }

 private:
  Aes128 cipher_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_ROW_KEYS_H_
