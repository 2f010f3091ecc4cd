// Multiply-shift and Carter–Wegman, with nothing cleverer than %.

#ifndef TABSKETCH_REFERENCE_UNIVERSAL_H_
#define TABSKETCH_REFERENCE_UNIVERSAL_H_

#include <cstdint>

#include "reference/random_stream.h"

namespace tabsketch::reference {

// a x mod p, for a and p below 2^89, taking x in halves so that nothing wraps.
inline __uint128_t times_mod(__uint128_t a, std::uint64_t x, __uint128_t p) {
  constexpr std::uint64_t kHalf = std::uint64_t{1} << 32;
  return (a * (x / kHalf) % p * kHalf + a * (x % kHalf)) % p;
}

struct MultiplyShift {
  // w is the width of a key, and l that of the hash. `add` is Woelfel's form.
  MultiplyShift(std::uint64_t seed, int w, int l, bool add)
      : modulus(__uint128_t{1} << w), divisor(__uint128_t{1} << (w - l)) {
    const Stream stream{seed, add ? 6U : 5U, 0, static_cast<std::uint64_t>(w)};
    a = stream.word(0) % modulus | 1;
    b = add ? stream.word(1) % divisor : 0;
  }

  std::uint64_t operator()(std::uint64_t x) const {
    return static_cast<std::uint64_t>((a * x + b) % modulus / divisor);
  }

  __uint128_t modulus;
  __uint128_t divisor;
  __uint128_t a;
  __uint128_t b;
};

struct CarterWegman {
  // w is the width of a key. A range of 0 stands for 2^w.
  CarterWegman(std::uint64_t seed, int w, std::uint64_t range)
      : p((__uint128_t{1} << (w == 32 ? 61 : 89)) - 1),
        m(range == 0 ? __uint128_t{1} << w : range) {
    const Stream stream{seed, 7, 0, static_cast<std::uint64_t>(w)};
    std::uint64_t next = 0;
    const auto draw = [&] {
      next += 2;
      const __uint128_t high = stream.word(next - 1);
      return (high << 64 | stream.word(next - 2)) % (p + 1);
    };
    while (a == 0 || a == p) a = draw();
    b = draw();
    while (b == p) b = draw();
  }

  std::uint64_t operator()(std::uint64_t x) const {
    return static_cast<std::uint64_t>((times_mod(a, x, p) + b) % p % m);
  }

  __uint128_t p;
  __uint128_t m;
  __uint128_t a = 0;
  __uint128_t b = 0;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_UNIVERSAL_H_
