// Field arithmetic on 64-bit lanes, from the one wide multiplication that all
// targets have: 32 by 32 bits. Values stay congruent but unreduced from step to
// step, and are reduced once at the end.

#ifndef TABSKETCH_KERNELS_HASH_PRIME_FIELD_INL_H_
#define TABSKETCH_KERNELS_HASH_PRIME_FIELD_INL_H_

#include <cstdint>

#include "kernels/hash/prime_field.h"
#include "kernels/simd/simd-inl.h"

#if TABSKETCH_HAVE_SIMD

HWY_BEFORE_NAMESPACE();
namespace tabsketch::internal::HWY_NAMESPACE {

using WordTag = hn::ScalableTag<std::uint64_t>;
using Words = hn::Vec<WordTag>;

HWY_INLINE Words each_word(std::uint64_t word) {
  return hn::Set(WordTag(), word);
}

template <int kBits>
HWY_INLINE Words low_bits(Words v) {
  return hn::And(v, each_word((std::uint64_t{1} << kBits) - 1));
}

HWY_INLINE Words high_half(Words v) { return hn::ShiftRight<32>(v); }

// The product of the low halves.
HWY_INLINE Words half_product(Words a, Words b) {
  const hn::Repartition<std::uint32_t, WordTag> halves;
  return hn::MulEven(hn::BitCast(halves, a), hn::BitCast(halves, b));
}

// A vector of keys, of either width.
template <class Key>
HWY_INLINE Words load_words(const Key* keys) {
  return hn::BitCast(WordTag(),
                     hn::LoadU(hn::Repartition<Key, WordTag>(), keys));
}

template <class Key>
HWY_INLINE void store_words(Words v, Key* out) {
  const hn::Repartition<Key, WordTag> d;
  hn::StoreU(hn::BitCast(d, v), d, out);
}

// The low halves of both, interleaved.
HWY_INLINE Words join_halves(Words even, Words odd) {
  return hn::Or(low_bits<32>(even), hn::ShiftLeft<32>(odd));
}

// a x + b, for the low half of x. If a < 2^63 then so is the result: three
// terms are below 2^61, and the other two below 2^35.
HWY_INLINE Words multiply_add(Mersenne61 /*field*/, Words a, Words x,
                              std::uint64_t b) {
  const Words low = half_product(a, x);
  const Words high = half_product(high_half(a), x);
  const Words folded_low = hn::Add(low_bits<61>(low), hn::ShiftRight<61>(low));
  const Words folded_high =
      hn::Add(low_bits<61>(hn::ShiftLeft<32>(high)), hn::ShiftRight<29>(high));
  return hn::Add(hn::Add(folded_low, each_word(b)), folded_high);
}

HWY_INLINE Words reduced(Mersenne61 /*field*/, Words v) {
  v = hn::Add(low_bits<61>(v), hn::ShiftRight<61>(v));
  return low_bits<61>(hn::Add(v, hn::ShiftRight<61>(hn::Add(v, each_word(1)))));
}

// a x + b, for any words. No partial sum overflows, since a product of halves
// leaves room for two more halves.
HWY_INLINE Words multiply_add(Goldilocks /*field*/, Words a, Words x,
                              std::uint64_t b) {
  const Words a_high = high_half(a);
  const Words x_high = high_half(x);
  const Words first = hn::Add(half_product(a, x), each_word(b & 0xFFFFFFFF));
  const Words second = hn::Add(
      hn::Add(half_product(a_high, x), each_word(b >> 32)), high_half(first));
  const Words third = hn::Add(half_product(a, x_high), low_bits<32>(second));
  const Words high =
      hn::Add(hn::Add(half_product(a_high, x_high), high_half(second)),
              high_half(third));
  const Words low = join_halves(first, third);

  const Words wrap = each_word(Goldilocks::kWrap);
  Words difference = hn::Sub(low, high_half(high));
  difference = hn::IfThenElse(hn::Lt(low, high_half(high)),
                              hn::Sub(difference, wrap), difference);
  const Words sum = hn::Add(difference, half_product(high, wrap));
  return hn::IfThenElse(hn::Lt(sum, difference), hn::Add(sum, wrap), sum);
}

HWY_INLINE Words reduced(Goldilocks /*field*/, Words v) {
  const Words prime = each_word(Goldilocks::kPrime);
  return hn::IfThenElse(hn::Lt(v, prime), v, hn::Sub(v, prime));
}

}  // namespace tabsketch::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // TABSKETCH_HAVE_SIMD

#endif  // TABSKETCH_KERNELS_HASH_PRIME_FIELD_INL_H_
