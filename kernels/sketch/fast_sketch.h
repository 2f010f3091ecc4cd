// The Fast Similarity Sketch. docs/specification.md defines a round's hash w,
// its derived characters y, and the slot that they make.

#ifndef TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_H_
#define TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>

#include "kernels/hash/narrow_mixed.h"

namespace tabsketch::internal {

// What kRounds rounds in a row XOR into a key's w, for each value of each
// derived character: [character][value][round]. The round's own entry is
// folded in, so four row loads hash a key for all of these rounds.
template <std::size_t kRounds>
struct alignas(64) RoundRows {
  std::array<std::uint32_t, kRounds * 4 * 256> entries;
};

inline constexpr std::size_t kFewRounds = 4;
inline constexpr std::size_t kManyRounds = 16;
// Rounds 1 to this have rows. Sets that need more have only a few keys.
inline constexpr std::size_t kRoundsInRows = 64;

// Round 0's second stage uses only half of each entry. Where a bin fits in a
// byte, three more bytes hold what rounds 1 to 3 XOR into it. So round 0 finds
// a key's next three bins at no cost.
inline constexpr std::size_t kSpareRounds = 3;

inline bool has_spare_rounds(std::size_t size) {
  return std::has_single_bit(size) && size > kSpareRounds && size <= 256;
}

// What the rounds after 0 share, whatever the family.
struct FastSketchShape {
  FastSketchShape(std::size_t slots, std::uint64_t random_word)
      : size(static_cast<std::uint32_t>(slots)),
        reciprocal(0xFFFFFFFF / size),
        salt(random_word) {}

  // A slot of a round after 0 is prefix(round) | w >> prefix_bits().
  int prefix_bits() const { return 1 + static_cast<int>(std::bit_width(size)); }
  std::uint32_t prefix(std::size_t round) const {
    const auto field =
        static_cast<std::uint32_t>(std::min<std::size_t>(round, size) - 1);
    return 1U << 31 | field << (32 - prefix_bits());
  }

  // prefixes[i] is that of round first + (i XOR kSwap) mod kRounds. Outside
  // rounds 1 to size - 1 it is the empty slot, which never wins.
  template <std::size_t kRounds, std::size_t kSwap = 0, std::size_t kLength>
  [[gnu::always_inline]] void fill_prefixes(
      std::size_t first, std::uint32_t (&prefixes)[kLength]) const {
    const int shift = 32 - prefix_bits();
    const std::uint32_t fields = size - 1;
#pragma GCC unroll 1  // GCC vectorises the loop, but not its unrolled form.
    for (std::uint32_t i = 0; i < kLength; ++i) {
      const std::uint32_t field =
          static_cast<std::uint32_t>(first - 1) +
          (i ^ std::uint32_t{kSwap}) % std::uint32_t{kRounds};
      prefixes[i] = field < fields ? 1U << 31 | field << shift : 0xFFFFFFFF;
    }
  }

  std::uint32_t size;
  std::uint32_t reciprocal;  // (2^32 - 1) / size.
  std::uint64_t salt;        // For distinct_keys(). It changes no slot.
};

// Round 0's tables sliced into bytes, with y in the low half of an entry and w
// in the high half: [character][byte][value].
struct alignas(64) FastSketchPlanes {
  std::array<std::uint8_t, std::size_t{8} * 8 * 256> first;
  std::array<std::uint8_t, std::size_t{4} * 4 * 256> second;  // w alone.
};

struct FastSketchTables : FastSketchShape {
  // Round 0. Its shift is floor(log2(size)), which puts the slot in a hash's
  // top 31 bits and, if size is a power of two, the bin in its lowest.
  const NarrowMixed* mixed;
  // The second stage as plain w, for the rounds after 0.
  const std::uint32_t* second;
  // (w, y) of each of the 2 × size rounds' entries, XOR that of round 0.
  const std::uint64_t* rounds;
  const RoundRows<kFewRounds>* few;    // Rounds 1 to 4.
  const RoundRows<kManyRounds>* many;  // Rounds 1 to 16, 17 to 32, and so on.
  const FastSketchPlanes* planes;
};

// Lowers the `size` slots in `out` to the sketch of their set and the keys.
template <class Key>
struct FastSketchKernel {
  using Tables = FastSketchTables;
  using In = Key;
  using Out = std::uint32_t;

  static std::string name() {
    return "fast_sketch" + std::to_string(8 * sizeof(Key));
  }

  // The slots are meaningless at another size, but the work is typical.
  static Tables for_timing(Tables tables) {
    tables.size = std::min<std::uint32_t>(tables.size, 64);
    tables.reciprocal = 0xFFFFFFFF / tables.size;
    return tables;
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SKETCH_FAST_SKETCH_H_
