// The universal families: a multiplication and no tables. They bound the chance
// that two given keys collide, and promise nothing about minima or sums.
//
// A hash is a small immutable value. Key is uint32_t or uint64_t, of w bits.
// In each batch call out[i] is the hash of keys[i]; `out` may be `keys` itself.
// It throws InvalidArgument if the lengths differ or the two overlap in another
// way.

#ifndef TABSKETCH_UNIVERSAL_H_
#define TABSKETCH_UNIVERSAL_H_

#include <cstdint>
#include <span>

#include "tabsketch/column.h"

namespace tabsketch {

struct MultiplyShiftOptions {
  // l, the width of the hash: from 1 to w. 0 stands for w / 2. With l = w the
  // function is a permutation whose low bits are poor.
  int bits = 0;
};

// (a x mod 2^w) >> (w - l), with a odd (Dietzfelbinger and others). Two keys
// collide with probability at most 2 / 2^l.
template <class Key>
class MultiplyShift : public internal::ColumnHash<MultiplyShift<Key>, Key> {
 public:
  using key_type = Key;
  using internal::ColumnHash<MultiplyShift<Key>, Key>::operator();

  // Throws InvalidArgument on a width out of range.
  explicit MultiplyShift(std::uint64_t seed,
                         const MultiplyShiftOptions& options = {});

  Key operator()(Key key) const { return (a_ * key) >> shift_; }
  void operator()(std::span<const Key> keys, std::span<Key> out) const;

 private:
  int shift_;
  Key a_;
};

// ((a x + b) mod 2^w) >> (w - l), with a odd and b < 2^(w - l) (Woelfel). Two
// keys collide with probability at most 1 / 2^l.
template <class Key>
class MultiplyAddShift
    : public internal::ColumnHash<MultiplyAddShift<Key>, Key> {
 public:
  using key_type = Key;
  using internal::ColumnHash<MultiplyAddShift<Key>, Key>::operator();

  // Throws InvalidArgument on a width out of range.
  explicit MultiplyAddShift(std::uint64_t seed,
                            const MultiplyShiftOptions& options = {});

  Key operator()(Key key) const { return (a_ * key + b_) >> shift_; }
  void operator()(std::span<const Key> keys, std::span<Key> out) const;

 private:
  int shift_;
  Key a_;
  Key b_;
};

struct CarterWegmanOptions {
  // m, the number of hash values: from 1 to 2^w. 0 stands for 2^w. Powers of
  // two are the fastest.
  std::uint64_t range = 0;
};

// ((a x + b) mod p) mod m, with 0 < a < p and 0 <= b < p, where p is 2^61 - 1
// for 32-bit keys and 2^89 - 1 for 64-bit keys. Two keys collide with
// probability at most 1 / m.
template <class Key>
class CarterWegman : public internal::ColumnHash<CarterWegman<Key>, Key> {
 public:
  using key_type = Key;
  using internal::ColumnHash<CarterWegman<Key>, Key>::operator();

  // Throws InvalidArgument on a range above 2^w.
  explicit CarterWegman(std::uint64_t seed,
                        const CarterWegmanOptions& options = {});

  Key operator()(Key key) const;
  void operator()(std::span<const Key> keys, std::span<Key> out) const;

 private:
  std::uint64_t a_low_;
  std::uint64_t a_high_;
  std::uint64_t b_low_;
  std::uint64_t b_high_;
  std::uint64_t range_;
};

using MultiplyShift32 = MultiplyShift<std::uint32_t>;
using MultiplyShift64 = MultiplyShift<std::uint64_t>;
using MultiplyAddShift32 = MultiplyAddShift<std::uint32_t>;
using MultiplyAddShift64 = MultiplyAddShift<std::uint64_t>;
using CarterWegman32 = CarterWegman<std::uint32_t>;
using CarterWegman64 = CarterWegman<std::uint64_t>;

}  // namespace tabsketch

#endif  // TABSKETCH_UNIVERSAL_H_
