// Horner's rule: out[i] is the polynomial at in[i], and `out` may be `in`.

#ifndef TABSKETCH_KERNELS_HASH_POLYNOMIAL_H_
#define TABSKETCH_KERNELS_HASH_POLYNOMIAL_H_

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <type_traits>

#include "kernels/hash/prime_field.h"

namespace tabsketch::internal {

template <class Key>
struct PolynomialKernel {
  using Field = std::conditional_t<std::same_as<Key, std::uint32_t>, Mersenne61,
                                   Goldilocks>;
  // Reduced coefficients, the constant first; not empty.
  using Tables = std::span<const std::uint64_t>;
  using In = Key;
  using Out = Key;

  static std::string name() {
    return "polynomial" + std::to_string(8 * sizeof(Key));
  }

  // A trial of a long polynomial would overrun the time allowed for choosing.
  static Tables for_timing(Tables coefficients) {
    return coefficients.first(std::min<std::size_t>(coefficients.size(), 5));
  }

  static Key evaluate(Tables coefficients, Key x) {
    std::uint64_t value = coefficients.back();
    for (std::size_t j = coefficients.size() - 1; j-- > 0;) {
      value = Field::multiply_add(value, x, coefficients[j]);
    }
    return static_cast<Key>(value);
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_POLYNOMIAL_H_
