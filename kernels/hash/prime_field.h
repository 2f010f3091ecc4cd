// Scalar arithmetic in the three prime fields of the arithmetic hash families.
// Arguments and results are fully reduced.

#ifndef TABSKETCH_KERNELS_HASH_PRIME_FIELD_H_
#define TABSKETCH_KERNELS_HASH_PRIME_FIELD_H_

#include <cstdint>

#include "kernels/simd/int128.h"

namespace tabsketch::internal {

// 2^61 is 1 here, so high bits fold onto low ones.
struct Mersenne61 {
  static constexpr std::uint64_t kPrime = (std::uint64_t{1} << 61) - 1;

  // a x + b.
  static std::uint64_t multiply_add(std::uint64_t a, std::uint32_t x,
                                    std::uint64_t b) {
    const Uint128 sum = Uint128{a} * x + b;
    const std::uint64_t folded = (static_cast<std::uint64_t>(sum) & kPrime) +
                                 static_cast<std::uint64_t>(sum >> 61);
    return folded >= kPrime ? folded - kPrime : folded;
  }
};

struct Mersenne89 {
  static constexpr Uint128 kPrime = (Uint128{1} << 89) - 1;

  // a x + b, which has up to 153 bits: `low` has the first 64 and `high` the
  // rest.
  static Uint128 multiply_add(Uint128 a, std::uint64_t x, Uint128 b) {
    const Uint128 low = Uint128{static_cast<std::uint64_t>(a)} * x +
                        static_cast<std::uint64_t>(b);
    const Uint128 high = (a >> 64) * x + (b >> 64) + (low >> 64);
    const Uint128 folded =
        ((high << 64 | static_cast<std::uint64_t>(low)) & kPrime) +
        (high >> 25);
    return folded >= kPrime ? folded - kPrime : folded;
  }
};

// The prime 2^64 - 2^32 + 1. It has roots of unity of order 2^32, and 2^64 is
// 2^32 - 1 and 2^96 is -1, so reduction needs no division. Carries are coin
// tosses, and so become masks and not branches.
struct Goldilocks {
  static constexpr std::uint64_t kPrime = 0xFFFFFFFF00000001;
  static constexpr std::uint64_t kWrap = 0xFFFFFFFF;  // 2^64 mod kPrime.
  static constexpr std::uint64_t kGenerator = 7;

  static std::uint64_t subtract(std::uint64_t a, std::uint64_t b) {
    return a - b - wrap_if(a < b);
  }

  static std::uint64_t add(std::uint64_t a, std::uint64_t b) {
    return subtract(a, kPrime - b);
  }

  static std::uint64_t multiply(std::uint64_t a, std::uint64_t b) {
    return reduce(Uint128{a} * b);
  }

  static std::uint64_t multiply_add(std::uint64_t a, std::uint64_t x,
                                    std::uint64_t b) {
    return reduce(Uint128{a} * x + b);
  }

  static std::uint64_t power(std::uint64_t base, std::uint64_t exponent) {
    std::uint64_t result = 1;
    for (; exponent != 0; exponent /= 2) {
      if (exponent % 2 != 0) result = multiply(result, base);
      base = multiply(base, base);
    }
    return result;
  }

 private:
  static std::uint64_t wrap_if(bool carry) {
    return static_cast<std::uint32_t>(-static_cast<std::uint32_t>(carry));
  }

  static std::uint64_t reduce(Uint128 wide) {
    const auto low = static_cast<std::uint64_t>(wide);
    const auto high = static_cast<std::uint64_t>(wide >> 64);
    const std::uint64_t first = subtract(low, high >> 32);
    const std::uint64_t second = (high << 32) - (high & kWrap);
    const std::uint64_t sum = first + second + wrap_if(first + second < first);
    return sum >= kPrime ? sum - kPrime : sum;
  }
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_PRIME_FIELD_H_
