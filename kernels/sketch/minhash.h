// k×MinHash over twisted functions that share a twister. With one twister, a
// key picks the same entry of every function's tables, so those entries lie
// side by side, as one row per character. Ordering them by slot would touch
// fewer pages, but is slower; so are narrower tiles and software prefetch, and
// huge pages change nothing.

#ifndef TABSKETCH_KERNELS_SKETCH_MINHASH_H_
#define TABSKETCH_KERNELS_SKETCH_MINHASH_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

namespace tabsketch::internal {

// The tables of kSlots slots, as [character][value][slot]. Entry 0 of tables 4
// to 7 is folded into table 0 and cleared, so a 32-bit key takes four rows.
template <std::size_t kSlots>
struct alignas(kSlots) MinHashTile {
  static constexpr std::size_t kTableSize = 256 * kSlots;

  std::array<std::uint8_t, 8 * kTableSize> top;  // The top bytes of `full`.
  std::array<std::uint32_t, 8 * kTableSize> full;
};

inline constexpr std::size_t kWideTile = 128;
inline constexpr std::size_t kNarrowTile = 64;

// Wide tiles hold the slots, but for a rest that fits in a narrow one.
constexpr std::size_t wide_tiles_for(std::size_t size) {
  return (size + kNarrowTile - 1) / kWideTile;
}

struct MinHashTables {
  const MinHashTile<kWideTile>* wide;
  const MinHashTile<kNarrowTile>* narrow;
  // Simple tabulation that gives the twisted head: table 0 is the identity, XOR
  // entry 0 of the last four tables.
  const std::uint8_t* twister;
  std::size_t size;
};

// Lowers the `size` slots in `out` to the minima over the keys.
template <class Key>
struct MinHashKernel {
  using Tables = MinHashTables;
  using In = Key;
  using Out = std::uint32_t;

  static std::string name() {
    return "minhash" + std::to_string(8 * sizeof(Key));
  }

  static Tables for_timing(Tables tables) {
    tables.size = std::min(tables.size, kWideTile);
    return tables;
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SKETCH_MINHASH_H_
