#include "src/hash/narrow_mixed.h"

#include <cstddef>
#include <cstdint>

#include "src/hash/tabulation_tables.h"

namespace tabsketch::internal {

void fold_high_zeros(NarrowMixed& tables) {
  for (std::size_t i = 4; i < 8; ++i) {
    const std::uint64_t zero = tables.first[i * 256];
    for (std::size_t c = 0; c < 256; ++c) {
      tables.first[c] ^= zero;
      tables.first[i * 256 + c] ^= zero;
    }
  }
}

void arrange(NarrowMixed& tables, int shift) {
  fold_high_zeros(tables);

  const auto whole = [](std::uint64_t entry) { return entry; };
  std::uint8_t* plane = tables.first_planes.data();
  for (std::size_t i = 0; i < 8; ++i) {
    for (const int byte : {7, 0, 1, 2, 3}) {
      slice_table(&tables.first[i * 256], whole, byte, plane);
      plane += 256;
    }
  }
  for (std::size_t j = 0; j < 4; ++j) {
    slice_table(&tables.second[j * 256], whole, 7,
                &tables.second_planes[j * 256]);
  }

  const std::uint64_t low = (std::uint64_t{1} << shift) - 1;
  const auto place_hash = [low](std::uint64_t entry) {
    return (entry >> 32 & ~low) << 32 | (entry >> 32 & low);
  };
  for (std::uint64_t& entry : tables.first) {
    entry = place_hash(entry) | (entry & 0xFFFFFFFF) << shift;
  }
  for (std::uint64_t& entry : tables.second) entry = place_hash(entry);
  tables.shift = shift;
}

}  // namespace tabsketch::internal
