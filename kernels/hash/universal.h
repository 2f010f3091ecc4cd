// Multiply-shift and Carter–Wegman: out[i] is the hash of in[i], and `out` may
// be `in`.

#ifndef TABSKETCH_KERNELS_HASH_UNIVERSAL_H_
#define TABSKETCH_KERNELS_HASH_UNIVERSAL_H_

#include <concepts>
#include <cstdint>
#include <string>

#include "kernels/hash/prime_field.h"
#include "kernels/simd/int128.h"

namespace tabsketch::internal {

// Serves both forms: the plain one has b = 0.
template <class Key>
struct MultiplyShiftKernel {
  struct Tables {
    Key a;
    Key b;
    int shift;
  };
  using In = Key;
  using Out = Key;

  static std::string name() {
    return "multiply_shift" + std::to_string(8 * sizeof(Key));
  }
};

template <class Key>
struct CarterWegmanKernel {
  struct Tables {
    Uint128 a;
    Uint128 b;
    std::uint64_t range;  // 0 stands for 2^w.

    bool range_is_power_of_two() const { return (range & (range - 1)) == 0; }

    Key hash(Key key) const {
      const auto in_range = [this](auto value) {
        return static_cast<Key>(range_is_power_of_two() ? value & (range - 1)
                                                        : value % range);
      };
      if constexpr (std::same_as<Key, std::uint32_t>) {
        return in_range(Mersenne61::multiply_add(
            static_cast<std::uint64_t>(a), key, static_cast<std::uint64_t>(b)));
      } else {
        return in_range(Mersenne89::multiply_add(a, key, b));
      }
    }
  };
  using In = Key;
  using Out = Key;

  static std::string name() {
    return "carter_wegman" + std::to_string(8 * sizeof(Key));
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_UNIVERSAL_H_
