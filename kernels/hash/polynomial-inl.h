// A step of Horner's rule waits for the one before, so each loop runs four
// independent chains.

#ifndef TABSKETCH_KERNELS_HASH_POLYNOMIAL_INL_H_
#define TABSKETCH_KERNELS_HASH_POLYNOMIAL_INL_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/hash/polynomial.h"
#include "kernels/hash/prime_field-inl.h"
#include "kernels/simd/simd-inl.h"
#include "kernels/variant.h"

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

template <class Key>
std::size_t horner_scalar(const std::span<const std::uint64_t>& coefficients,
                          const Key* keys, std::size_t count, Key* out) {
  using Kernel = PolynomialKernel<Key>;
  constexpr std::size_t kChains = 4;
  std::size_t i = 0;
  for (; i + kChains <= count; i += kChains) {
    std::uint64_t values[kChains];
    for (std::uint64_t& value : values) value = coefficients.back();
    for (std::size_t j = coefficients.size() - 1; j-- > 0;) {
      for (std::size_t c = 0; c < kChains; ++c) {
        values[c] = Kernel::Field::multiply_add(values[c], keys[i + c],
                                                coefficients[j]);
      }
    }
    for (std::size_t c = 0; c < kChains; ++c) {
      out[i + c] = static_cast<Key>(values[c]);
    }
  }
  for (; i < count; ++i) out[i] = Kernel::evaluate(coefficients, keys[i]);
  return count;
}

#if TABSKETCH_HAVE_SIMD

// Replaces four vectors of points by the values there. They are not an array,
// since SVE's vectors have no size.
template <class Field>
HWY_INLINE void horner_chains(std::span<const std::uint64_t> coefficients,
                              Words& x0, Words& x1, Words& x2, Words& x3) {
  Words v0 = each_word(coefficients.back());
  Words v1 = v0;
  Words v2 = v0;
  Words v3 = v0;
  for (std::size_t j = coefficients.size() - 1; j-- > 0;) {
    v0 = multiply_add(Field(), v0, x0, coefficients[j]);
    v1 = multiply_add(Field(), v1, x1, coefficients[j]);
    v2 = multiply_add(Field(), v2, x2, coefficients[j]);
    v3 = multiply_add(Field(), v3, x3, coefficients[j]);
  }
  x0 = reduced(Field(), v0);
  x1 = reduced(Field(), v1);
  x2 = reduced(Field(), v2);
  x3 = reduced(Field(), v3);
}

template <class Key>
std::size_t horner_vector(const std::span<const std::uint64_t>& coefficients,
                          const Key* keys, std::size_t count, Key* out) {
  const std::size_t lanes = hn::Lanes(hn::ScalableTag<Key>());
  const std::size_t step = 4 * hn::Lanes(WordTag());
  std::size_t i = 0;
  for (; i + step <= count; i += step) {
    Words x0 = load_words(keys + i);
    Words x1 = load_words(keys + i + lanes);
    if constexpr (sizeof(Key) == 4) {  // A word holds two keys.
      Words odd0 = high_half(x0);
      Words odd1 = high_half(x1);
      horner_chains<Mersenne61>(coefficients, x0, x1, odd0, odd1);
      x0 = join_halves(x0, odd0);
      x1 = join_halves(x1, odd1);
    } else {
      Words x2 = load_words(keys + i + 2 * lanes);
      Words x3 = load_words(keys + i + 3 * lanes);
      horner_chains<Goldilocks>(coefficients, x0, x1, x2, x3);
      store_words(x2, out + i + 2 * lanes);
      store_words(x3, out + i + 3 * lanes);
    }
    store_words(x0, out + i);
    store_words(x1, out + i + lanes);
  }
  return i + horner_scalar(coefficients, keys + i, count - i, out + i);
}

#endif  // TABSKETCH_HAVE_SIMD

template <class Key>
constexpr Strategies<PolynomialKernel<Key>> strategies(
    PolynomialKernel<Key> /*kernel*/) {
#if TABSKETCH_HAVE_SIMD
  return {.scalar = horner_scalar<Key>, .vector = horner_vector<Key>};
#else
  return {.scalar = horner_scalar<Key>};
#endif
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_KERNELS_HASH_POLYNOMIAL_INL_H_
