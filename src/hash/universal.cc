#include "tabsketch/universal.h"

#include <string>

#include "dispatch/dispatch.h"
#include "kernels/hash/universal.h"
#include "src/base/batch.h"
#include "src/base/random_stream.h"
#include "tabsketch/error.h"

namespace tabsketch {
namespace {

using internal::RandomStream;
using internal::Scheme;
using internal::Uint128;

template <class Key>
constexpr int kWidthOf = 8 * sizeof(Key);

template <class Key>
int shift_for(const MultiplyShiftOptions& options) {
  if (options.bits < 0 || options.bits > kWidthOf<Key>) {
    throw InvalidArgument("bits is " + std::to_string(options.bits) +
                          ", but must be from 1 to " +
                          std::to_string(kWidthOf<Key>));
  }
  return options.bits == 0 ? kWidthOf<Key> / 2 : kWidthOf<Key> - options.bits;
}

// A few keys are done before dispatch could have chosen a kernel.
template <class Kernel, class Hash, class Key>
void hash_batch(const Hash& hash, const typename Kernel::Tables& tables,
                std::span<const Key> keys, std::span<Key> out) {
  constexpr std::size_t kWorthDispatch = 16;
  internal::check_hash_buffers(keys, out);
  if (keys.size() >= kWorthDispatch) {
    internal::dispatch<Kernel>(tables, keys.data(), keys.size(), out.data());
    return;
  }
  for (std::size_t i = 0; i < keys.size(); ++i) out[i] = hash(keys[i]);
}

Uint128 join_words(std::uint64_t low, std::uint64_t high) {
  return Uint128{high} << 64 | low;
}

// Uniform from `least` up to but excluding a Mersenne prime.
Uint128 draw_below(Uint128 prime, Uint128 least, RandomStream& stream) {
  while (true) {
    const std::uint64_t low = stream.next();
    const Uint128 value = join_words(low, stream.next()) & prime;
    if (value >= least && value < prime) return value;
  }
}

}  // namespace

template <class Key>
MultiplyShift<Key>::MultiplyShift(std::uint64_t seed,
                                  const MultiplyShiftOptions& options)
    : shift_(shift_for<Key>(options)),
      a_(RandomStream(seed, Scheme::kMultiplyShift, 0, kWidthOf<Key>).next() |
         1) {}

template <class Key>
void MultiplyShift<Key>::operator()(std::span<const Key> keys,
                                    std::span<Key> out) const {
  hash_batch<internal::MultiplyShiftKernel<Key>>(*this, {a_, 0, shift_}, keys,
                                                 out);
}

template <class Key>
MultiplyAddShift<Key>::MultiplyAddShift(std::uint64_t seed,
                                        const MultiplyShiftOptions& options)
    : shift_(shift_for<Key>(options)) {
  RandomStream stream(seed, Scheme::kMultiplyAddShift, 0, kWidthOf<Key>);
  a_ = stream.next() | 1;
  b_ = stream.next() & ((Key{1} << shift_) - 1);
}

template <class Key>
void MultiplyAddShift<Key>::operator()(std::span<const Key> keys,
                                       std::span<Key> out) const {
  hash_batch<internal::MultiplyShiftKernel<Key>>(*this, {a_, b_, shift_}, keys,
                                                 out);
}

template <class Key>
CarterWegman<Key>::CarterWegman(std::uint64_t seed,
                                const CarterWegmanOptions& options)
    : range_(options.range) {
  if (kWidthOf<Key> == 32) {
    internal::check_range("range", range_, 0, std::uint64_t{1} << 32);
  }
  const Uint128 prime = kWidthOf<Key> == 32 ? internal::Mersenne61::kPrime
                                            : internal::Mersenne89::kPrime;
  RandomStream stream(seed, Scheme::kCarterWegman, 0, kWidthOf<Key>);
  const Uint128 a = draw_below(prime, 1, stream);
  const Uint128 b = draw_below(prime, 0, stream);
  a_low_ = static_cast<std::uint64_t>(a);
  a_high_ = static_cast<std::uint64_t>(a >> 64);
  b_low_ = static_cast<std::uint64_t>(b);
  b_high_ = static_cast<std::uint64_t>(b >> 64);
}

template <class Key>
Key CarterWegman<Key>::operator()(Key key) const {
  return typename internal::CarterWegmanKernel<Key>::Tables{
      join_words(a_low_, a_high_), join_words(b_low_, b_high_), range_}
      .hash(key);
}

template <class Key>
void CarterWegman<Key>::operator()(std::span<const Key> keys,
                                   std::span<Key> out) const {
  hash_batch<internal::CarterWegmanKernel<Key>>(
      *this, {join_words(a_low_, a_high_), join_words(b_low_, b_high_), range_},
      keys, out);
}

template class MultiplyShift<std::uint32_t>;
template class MultiplyShift<std::uint64_t>;
template class MultiplyAddShift<std::uint32_t>;
template class MultiplyAddShift<std::uint64_t>;
template class CarterWegman<std::uint32_t>;
template class CarterWegman<std::uint64_t>;

}  // namespace tabsketch
