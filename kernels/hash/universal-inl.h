// Each vector loop leaves its last few keys to the scalar one.

#ifndef TABSKETCH_KERNELS_HASH_UNIVERSAL_INL_H_
#define TABSKETCH_KERNELS_HASH_UNIVERSAL_INL_H_

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "kernels/hash/prime_field-inl.h"
#include "kernels/hash/universal.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

template <class Key>
std::size_t multiply_shift_scalar(
    const typename MultiplyShiftKernel<Key>::Tables& tables, const Key* keys,
    std::size_t count, Key* out) {
  const auto [a, b, shift] = tables;
  for (std::size_t i = 0; i < count; ++i) out[i] = (a * keys[i] + b) >> shift;
  return count;
}

template <class Key>
std::size_t carter_wegman_scalar(
    const typename CarterWegmanKernel<Key>::Tables& tables, const Key* keys,
    std::size_t count, Key* out) {
  const auto local = tables;  // `out` cannot alias a copy.
  for (std::size_t i = 0; i < count; ++i) out[i] = local.hash(keys[i]);
  return count;
}

#if TABSKETCH_HAVE_SIMD

template <class Key>
std::size_t multiply_shift_vector(
    const typename MultiplyShiftKernel<Key>::Tables& tables, const Key* keys,
    std::size_t count, Key* out) {
  const hn::ScalableTag<Key> d;
  const auto a = hn::Set(d, tables.a);
  const auto b = hn::Set(d, tables.b);
  const int shift = tables.shift;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
    auto x = hn::LoadU(d, keys + i);
    if constexpr (sizeof(Key) == 4 || kHaveWordProducts) {
      x = hn::Mul(a, x);
    } else {
      const Words cross =
          hn::Add(half_product(high_half(a), x), half_product(a, high_half(x)));
      x = hn::Add(half_product(a, x), hn::ShiftLeft<32>(cross));
    }
    hn::StoreU(hn::ShiftRightSame(hn::Add(x, b), shift), d, out + i);
  }
  return i + multiply_shift_scalar(tables, keys + i, count - i, out + i);
}

// (a x + b) mod (2^61 - 1) mod 2^32, for both keys of each word.
class AffineMod61 {
 public:
  AffineMod61(Uint128 a, Uint128 b)
      : a_(static_cast<std::uint64_t>(a)), b_(static_cast<std::uint64_t>(b)) {}

  HWY_INLINE Words operator()(Words keys) const {
    return join_halves(of_low_half(keys), of_low_half(high_half(keys)));
  }

 private:
  HWY_INLINE Words of_low_half(Words x) const {
    return reduced(Mersenne61(),
                   multiply_add(Mersenne61(), each_word(a_), x, b_));
  }

  std::uint64_t a_;
  std::uint64_t b_;
};

// (a x + b) mod (2^89 - 1) mod 2^64, in limbs of 30, 30 and 29 bits. The high
// half of x multiplies a 2^32, reduced beforehand, so that each limb of the
// result is a sum of two products, and fits a word.
class AffineMod89 {
 public:
  AffineMod89(Uint128 a, Uint128 b) {
    const Uint128 shifted = Mersenne89::multiply_add(a, 1ULL << 32, 0);
    for (int i = 0; i < 3; ++i) {
      const auto cut = [i](Uint128 v) {
        return static_cast<std::uint64_t>(v >> (30 * i)) & 0x3FFFFFFF;
      };
      limbs_[i] = {cut(a), cut(shifted), cut(b)};
    }
  }

  HWY_INLINE Words operator()(Words x) const {
    Words high = limb(2, x);
    Words low = hn::Add(limb(0, x), hn::ShiftRight<29>(high));
    Words middle = hn::Add(limb(1, x), hn::ShiftRight<30>(low));
    high = hn::Add(low_bits<29>(high), hn::ShiftRight<30>(middle));
    low = hn::Add(low_bits<30>(low), hn::ShiftRight<29>(high));
    middle = low_bits<30>(middle);
    high = low_bits<29>(high);
    // The value is now below twice the prime. It has reached the prime if
    // adding 1 carries into bit 89, and then adding 1 is what reduces it.
    Words carry = hn::ShiftRight<30>(hn::Add(low, each_word(1)));
    carry = hn::ShiftRight<30>(hn::Add(middle, carry));
    carry = hn::ShiftRight<29>(hn::Add(high, carry));
    return hn::Add(hn::Add(low, carry),
                   hn::Or(hn::ShiftLeft<30>(middle), hn::ShiftLeft<60>(high)));
  }

 private:
  struct Limb {
    std::uint64_t a;
    std::uint64_t shifted_a;
    std::uint64_t b;
  };

  HWY_INLINE Words limb(int i, Words x) const {
    const Words products =
        hn::Add(half_product(each_word(limbs_[i].a), x),
                half_product(each_word(limbs_[i].shifted_a), high_half(x)));
    return hn::Add(products, each_word(limbs_[i].b));
  }

  Limb limbs_[3];
};

template <class Key>
std::size_t carter_wegman_vector(
    const typename CarterWegmanKernel<Key>::Tables& tables, const Key* keys,
    std::size_t count, Key* out) {
  std::size_t i = 0;
  // Any other range needs a division, which no target has for vectors.
  if (tables.range_is_power_of_two()) {
    const hn::ScalableTag<Key> d;
    const std::conditional_t<sizeof(Key) == 4, AffineMod61, AffineMod89> affine(
        tables.a, tables.b);
    const Words mask =
        hn::BitCast(WordTag(), hn::Set(d, static_cast<Key>(tables.range - 1)));
    for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
      store_words(hn::And(affine(load_words(keys + i)), mask), out + i);
    }
  }
  return i + carter_wegman_scalar(tables, keys + i, count - i, out + i);
}

#endif  // TABSKETCH_HAVE_SIMD

template <class Key>
constexpr Strategies<MultiplyShiftKernel<Key>> strategies(
    MultiplyShiftKernel<Key> /*kernel*/) {
#if TABSKETCH_HAVE_SIMD
  return {.scalar = multiply_shift_scalar<Key>,
          .vector = multiply_shift_vector<Key>};
#else
  return {.scalar = multiply_shift_scalar<Key>};
#endif
}

template <class Key>
constexpr Strategies<CarterWegmanKernel<Key>> strategies(
    CarterWegmanKernel<Key> /*kernel*/) {
#if TABSKETCH_HAVE_SIMD
  return {.scalar = carter_wegman_scalar<Key>,
          .vector = carter_wegman_vector<Key>};
#else
  return {.scalar = carter_wegman_scalar<Key>};
#endif
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_HASH_UNIVERSAL_INL_H_
