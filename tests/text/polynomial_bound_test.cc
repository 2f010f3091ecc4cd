// The figures of docs/text.md, "The guarantee", by trying every polynomial.

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace tabsketch {
namespace {

// Coefficients mod 2^64, the constant one first.
using Coefficients = std::vector<std::uint64_t>;

// q(r) = p(scale × r + offset)
Coefficients substituted(Coefficients p, std::uint64_t scale,
                         std::uint64_t offset) {
  std::uint64_t power = 1;
  for (std::size_t i = 0; i < p.size(); ++i, power *= scale) {
    for (std::size_t j = p.size() - 1; j > i; --j) p[j - 1] += offset * p[j];
    p[i] *= power;
  }
  return p;
}

// The mean, over all r, of the highest power of 2 up to 2^bits that divides
// p(r). It splits r by its lowest bit until p is odd, or is a bijection.
double mean_power_of_two(Coefficients p, int bits) {
  int shared = bits;
  for (const auto c : p) shared = std::min(shared, std::countr_zero(c));
  if (shared == bits) return std::ldexp(1, bits);
  bits -= shared;
  std::size_t degree = 0;  // Mod 2.
  for (std::size_t i = 0; i < p.size(); ++i) {
    p[i] >>= shared;
    if (p[i] % 2 == 1) degree = i;
  }
  if (degree <= 1) return std::ldexp(degree == 0 ? 1 : 1 + bits / 2.0, shared);
  return std::ldexp(mean_power_of_two(substituted(p, 2, 0), bits) +
                        mean_power_of_two(substituted(p, 2, 1), bits),
                    shared - 1);
}

// Of the polynomials in B = 8r + 3 with coefficients -1, 0 and 1. A sign or a
// factor B changes nothing, so the constant one is 1.
double worst_mean(std::size_t width) {
  Coefficients p(width, -1);
  p[0] = 1;
  double worst = 0;
  for (std::size_t carry = 0; carry < width;) {
    worst = std::max(worst, mean_power_of_two(substituted(p, 8, 3), 64));
    for (carry = 1; carry < width && p[carry] == 1; ++carry) p[carry] = -1;
    if (carry < width) ++p[carry];
  }
  return worst;
}

TEST(ShinglePolynomial, TheMeanIsThatOfTryingEveryBase) {
  constexpr int kBits = 12;
  for (const Coefficients& p : {Coefficients{1, 1}, Coefficients{1, 1, 0, 1, 1},
                                Coefficients{1, -1ULL, 1, 0, 1, 1, 1}}) {
    double sum = 0;
    for (std::uint64_t r = 0; r < 1 << kBits; ++r) {
      const std::uint64_t value = substituted(p, 0, 8 * r + 3)[0];
      sum += std::ldexp(1, std::min(kBits, std::countr_zero(value)));
    }
    EXPECT_EQ(mean_power_of_two(substituted(p, 8, 3), kBits),
              sum / (1 << kBits));
  }
}

TEST(ShinglePolynomial, TheWorstPowersByWidthAreThoseOfTheManual) {
  std::vector<int> exponents;
  for (std::size_t width = 1; width <= 13; ++width) {
    exponents.push_back(
        static_cast<int>(std::ceil(std::log2(worst_mean(width)))));
  }
  EXPECT_EQ(exponents,
            (std::vector{0, 2, 3, 5, 8, 10, 11, 13, 13, 14, 15, 15, 15}));
}

}  // namespace
}  // namespace tabsketch
