// The keys of rows, as docs/specification-text.md specifies them.

#include <optional>

#include "reference/aes_cmac.h"
#include "reference/row_keys.h"
#include "tabsketch/row_keys.h"
#include "tools/verify/algorithms.h"

namespace tabsketch::verify {
namespace {

constexpr std::size_t kRowsOfColumns = 1003;

Computation library_row_keys(std::uint64_t seed) {
  return [seed](std::span<const std::uint64_t> all) {
    const auto keys = all.first(kRowsOfColumns);
    std::vector<std::uint32_t> tops;
    std::vector<std::uint8_t> present(keys.size() / 8 + 1);
    std::vector<std::string> digits;
    for (std::size_t row = 0; row < keys.size(); ++row) {
      tops.push_back(keys[row] >> 32);
      if (keys[row] % 3 != 0) present[row / 8] |= 1U << row % 8;
      digits.push_back(std::to_string(keys[row]));
    }
    return row_keys(
        {Column(keys), Column(tops).with_validity(present), Column(digits)},
        seed);
  };
}

Computation reference_row_keys(std::uint64_t seed) {
  return [row_key = reference::RowKey(seed), cmac = reference::AesCmac64(seed)](
             std::span<const std::uint64_t> all) {
    Words rows;
    for (const std::uint64_t key : all.first(kRowsOfColumns)) {
      const auto top = key % 3 != 0 ? std::optional(key >> 32) : std::nullopt;
      rows.push_back(row_key({key, top, cmac(std::to_string(key))}));
    }
    return rows;
  };
}

}  // namespace

void add_column_algorithms(Algorithms& all) {
  all.push_back({"row_keys",
                 "row_keys",
                 {{"keys", kRowsOfColumns}},
                 library_row_keys,
                 reference_row_keys});
}

}  // namespace tabsketch::verify
