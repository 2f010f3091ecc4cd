// k-independent polynomials, summed term by term.

#ifndef TABSKETCH_REFERENCE_POLYNOMIAL_H_
#define TABSKETCH_REFERENCE_POLYNOMIAL_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "reference/random_stream.h"

namespace tabsketch::reference {

inline std::uint64_t polynomial_at(
    const std::vector<std::uint64_t>& coefficients, std::uint64_t x,
    std::uint64_t p) {
  __uint128_t sum = 0;
  __uint128_t power = 1;
  for (const std::uint64_t coefficient : coefficients) {
    sum = (sum + coefficient * power) % p;
    power = power * x % p;
  }
  return static_cast<std::uint64_t>(sum);
}

struct Polynomial {
  // w is the width of a key.
  Polynomial(std::uint64_t seed, int w, std::size_t k)
      : p(w == 32 ? 0x1FFFFFFFFFFFFFFF : 0xFFFFFFFF00000001),
        mask(w == 32 ? 0xFFFFFFFF : 0xFFFFFFFFFFFFFFFF) {
    for (std::uint64_t table = 0; table < 2; ++table) {
      const Stream stream{seed, 8, table, static_cast<std::uint64_t>(w)};
      for (std::uint64_t i = 0; coefficients[table].size() < k; ++i) {
        const std::uint64_t word = stream.word(i) >> (w == 32 ? 3 : 0);
        if (word < p) coefficients[table].push_back(word);
      }
    }
  }

  // Keys from p up have a polynomial of their own.
  std::uint64_t operator()(std::uint64_t x) const {
    return polynomial_at(coefficients[x / p], x % p, p) & mask;
  }

  std::uint64_t p;
  std::uint64_t mask;
  std::array<std::vector<std::uint64_t>, 2> coefficients;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_POLYNOMIAL_H_
