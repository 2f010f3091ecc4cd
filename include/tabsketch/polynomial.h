// k-independent hashing: a random polynomial of degree k - 1 over a prime
// field.

#ifndef TABSKETCH_POLYNOMIAL_H_
#define TABSKETCH_POLYNOMIAL_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "tabsketch/column.h"

namespace tabsketch {

struct PolynomialOptions {
  static constexpr std::size_t kMaxIndependence = std::size_t{1} << 20;

  std::size_t independence = 5;  // k, from 1 to kMaxIndependence.
};

// Key is uint32_t or uint64_t, and every value of it is a valid key. A hash is
// immutable, cheap to copy and safe to share among threads.
//
// Guarantee: the hashes of any k distinct keys are independent. A 32-bit hash
// is the low half of a value uniform below 2^61 - 1. A 64-bit hash is uniform
// below 2^64 - 2^32 + 1.
// Cost: O(k) per key. With 64-bit keys and a large k, a batch of about k keys
// or more costs O(log² k) per key, and allocates O(k log k) words.
template <class Key>
class Polynomial : public internal::ColumnHash<Polynomial<Key>, Key> {
 public:
  using key_type = Key;
  using internal::ColumnHash<Polynomial<Key>, Key>::operator();

  // Throws InvalidArgument on an independence out of range.
  explicit Polynomial(std::uint64_t seed,
                      const PolynomialOptions& options = {});

  Key operator()(Key key) const;

  // out[i] = (*this)(keys[i]). `out` may be `keys` itself. Throws
  // InvalidArgument if the lengths differ or the two overlap in another way.
  void operator()(std::span<const Key> keys, std::span<Key> out) const;

 private:
  std::shared_ptr<const std::vector<std::uint64_t>> coefficients_;
};

using Polynomial32 = Polynomial<std::uint32_t>;
using Polynomial64 = Polynomial<std::uint64_t>;

}  // namespace tabsketch

#endif  // TABSKETCH_POLYNOMIAL_H_
