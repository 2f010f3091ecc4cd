#include "reference/polynomial.h"

#include <bit>

#include "kernels/hash/multipoint.h"
#include "kernels/hash/prime_field.h"
#include "tests/sketch/set_sketches.h"

namespace tabsketch::set_tests {
namespace {

constexpr std::uint64_t kFieldPrime = internal::Goldilocks::kPrime;

TEST(Polynomial, FieldArithmeticAtEveryCarry) {
  using internal::Goldilocks;
  using internal::Uint128;
  const Keys values = {0,
                       1,
                       2,
                       0xFFFFFFFF,
                       1ULL << 32,
                       1ULL << 48,
                       1ULL << 63,
                       kFieldPrime - 2,
                       kFieldPrime - 1};
  for (const std::uint64_t a : values) {
    for (const std::uint64_t b : values) {
      EXPECT_EQ(Goldilocks::add(a, b), (Uint128{a} + b) % kFieldPrime);
      EXPECT_EQ(Goldilocks::add(Goldilocks::subtract(a, b), b), a);
      EXPECT_EQ(Goldilocks::multiply(a, b), Uint128{a} * b % kFieldPrime);
    }
  }
}

TEST(Polynomial, MultipointEqualsTheReferenceAtEveryShape) {
  for (const std::size_t k : {1, 2, 3, 4, 7, 8, 9, 33, 64}) {
    const Keys f = reference::Polynomial(k, 64, k).coefficients[0];
    for (const std::size_t count : {0, 1, 2, 3, 8, 31, 64, 65, 131}) {
      Keys points = joined({0, kFieldPrime - 1, 0}, random_keys(count, 1, 63));
      points.resize(count);
      Keys values = points;
      internal::evaluate_multipoint(f, values);
      for (std::size_t i = 0; i < count; ++i) {
        ASSERT_EQ(values[i],
                  reference::polynomial_at(f, points[i], kFieldPrime))
            << k << " coefficients, " << count << " points";
      }
    }
  }
}

// On either side of each target's crossover, with a remainder that is left to
// Horner's rule and one that is not.
TEST(Polynomial, LongBatchesEqualHornersRule) {
  for (const std::size_t k : {500, 1024, 2048}) {
    const Polynomial64 hash(1, {.independence = k});
    for (const std::size_t count :
         {std::bit_ceil(k) + 50, 2 * std::bit_ceil(k) - 1}) {
      const Keys keys = random_keys(count, 1);
      test::on_each_variant([&] {
        Keys hashes(count);
        hash(keys, hashes);
        for (std::size_t i = 0; i < count; i += 41) {
          ASSERT_EQ(hashes[i], hash(keys[i]))
              << k << ", " << count << ", " << i;
        }
      });
    }
  }
}

TEST(Polynomial, KeysBeyondTheFieldHaveTheirOwnPolynomial) {
  const Polynomial64 hash(1);
  const reference::Polynomial reference(1, 64, 5);
  const Keys keys = joined(interval(kFieldPrime - 40, kFieldPrime + 40),
                           Keys{0, ~std::uint64_t{0}, 1});
  Keys hashes = keys;
  hash(hashes, hashes);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    EXPECT_EQ(hashes[i], reference(keys[i]));
    EXPECT_EQ(hash(keys[i]), hashes[i]);
  }
  EXPECT_NE(hash(kFieldPrime), hash(0));
  EXPECT_EQ(Polynomial32(1)(~0U), reference::Polynomial(1, 32, 5)(~0U));
}

TEST(Polynomial, RefusesAnIndependenceOutOfRange) {
  EXPECT_TRUE(throws_with("independence is 0", [] { Polynomial32(0, {0}); }));
  EXPECT_TRUE(throws_with("independence", [] { Polynomial64(0, {1U << 21}); }));
}

}  // namespace
}  // namespace tabsketch::set_tests
