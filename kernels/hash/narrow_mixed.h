// Mixed tabulation cut down to 32 hash bits, so that they and the four derived
// characters share one 64-bit entry. It is the fast sketch's hash, and the top
// half of MixedTabulation64.

#ifndef TABSKETCH_KERNELS_HASH_NARROW_MIXED_H_
#define TABSKETCH_KERNELS_HASH_NARROW_MIXED_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace tabsketch::internal {

struct alignas(64) NarrowMixed {
  // An entry holds the derived characters in bits [shift, shift + 32), and the
  // hash around them: its low `shift` bits below, the others above.
  //
  // Entry 0 of tables 4 to 7 is folded into table 0 and cleared, so a 32-bit
  // key takes four lookups and still hashes as its zero extension.
  std::array<std::uint64_t, std::size_t{8} * 256> first;
  // Nothing in the place of the last derived character, so that it survives in
  // the result. kernels/sketch/fast_sketch.h has a use for the other three
  // bytes.
  std::array<std::uint64_t, std::size_t{4} * 256> second;

  // Sliced into bytes: [character][the top byte, then the derived characters]
  // [value], and the top bytes of `second`.
  std::array<std::uint8_t, std::size_t{8} * 5 * 256> first_planes;
  std::array<std::uint8_t, std::size_t{4} * 256> second_planes;

  int shift;  // At most 24.
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_NARROW_MIXED_H_
