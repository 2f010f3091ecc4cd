// Compares one b-bit signature with many. The input is rows of as many words as
// the query, and out[i] is the number of fields where row i differs from it. A
// last, partial row is ignored.

#ifndef TABSKETCH_KERNELS_SKETCH_B_BIT_H_
#define TABSKETCH_KERNELS_SKETCH_B_BIT_H_

#include <cstdint>
#include <span>
#include <string>

namespace tabsketch::internal {

struct BBitKernel {
  struct Tables {
    Tables(std::span<const std::uint64_t> words, int bits)
        : query(words), tops(std::uint64_t{1} << (bits - 1)) {
      for (int done = bits; done < 64; done *= 2) tops |= tops << done;
      rests = tops - (tops >> (bits - 1));
    }

    std::span<const std::uint64_t> query;  // Not empty.
    // Each whole field's top bit, and its other bits.
    std::uint64_t tops;
    std::uint64_t rests;
  };
  using In = std::uint64_t;
  using Out = std::uint32_t;

  static std::string name() { return "b_bit"; }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_SKETCH_B_BIT_H_
