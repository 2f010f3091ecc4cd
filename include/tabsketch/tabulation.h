// Tabulation hashing: a key is cut into c characters, each character picks a
// random table entry, and the entries are XORed.
//
// A hash owns its tables. It is immutable, cheap to copy and safe to share
// among threads. The hash value is as wide as the key, and any subset of its
// bits is a hash of the same family.

#ifndef TABSKETCH_TABULATION_H_
#define TABSKETCH_TABULATION_H_

#include <concepts>
#include <cstdint>
#include <memory>
#include <span>

#include "tabsketch/column.h"

namespace tabsketch {

namespace internal {
template <class Key>
class TabulationEngine;
}  // namespace internal

// The calls that the schemes share. Key is uint32_t or uint64_t.
template <class Key>
class Tabulation : public internal::ColumnHash<Tabulation<Key>, Key> {
 public:
  using key_type = Key;
  using internal::ColumnHash<Tabulation<Key>, Key>::operator();

  Key operator()(Key key) const;

  // out[i] = (*this)(keys[i]). `out` may be `keys` itself. Throws
  // InvalidArgument if the lengths differ or the two overlap in another way.
  void operator()(std::span<const Key> keys, std::span<Key> out) const;

 protected:
  using Engine = std::shared_ptr<const internal::TabulationEngine<Key>>;

  explicit Tabulation(Engine engine);

 private:
  Engine engine_;
};

struct TabulationOptions {
  // 8 or 16. With 16 there are half the lookups and the theorems' error terms
  // are smaller, but the tables take megabytes in place of kilobytes.
  int character_bits = 8;
};

struct MixedTabulationOptions {
  int character_bits = 8;      // 8 or 16.
  int derived_characters = 4;  // 4 or 2.
};

// c lookups. 3-independent; minwise only for large sets.
template <class Key>
class SimpleTabulation : public Tabulation<Key> {
 public:
  explicit SimpleTabulation(std::uint64_t seed,
                            const TabulationOptions& options = {});
};

// c lookups, the last depending on the others. Chernoff bounds, and a minwise
// bias that does not depend on the size of the set.
template <class Key>
class TwistedTabulation : public Tabulation<Key> {
 public:
  explicit TwistedTabulation(std::uint64_t seed,
                             const TabulationOptions& options = {});

  // Figure 1 of Dahlgaard and Thorup's paper on the caller's own H[4][256],
  // row by row. Throws InvalidArgument unless there are 1,024 words.
  static TwistedTabulation from_tables(
      std::span<const std::uint64_t> words) requires
      std::same_as<Key, std::uint32_t>;

 private:
  explicit TwistedTabulation(const typename Tabulation<Key>::Engine& engine)
      : Tabulation<Key>(engine) {}
};

// c + d lookups, for d derived characters. Statistics over a k-partition
// concentrate as they do under a truly random function, provided that the
// alphabet is well above k.
//
// The set sketches hash with MixedTabulation64 of their seed by default. To
// shard or sample the keys of a sketch, use another seed.
template <class Key>
class MixedTabulation : public Tabulation<Key> {
 public:
  explicit MixedTabulation(std::uint64_t seed,
                           const MixedTabulationOptions& options = {});
};

// c + 8 lookups: simple tabulation of 8 derived characters, of 8 bits each.
// With high probability it is fully random on a given set that is a constant
// factor smaller than the alphabet, which is 256. For high independence see
// HighlyIndependentTabulation.
template <class Key>
class DoubleTabulation : public Tabulation<Key> {
 public:
  explicit DoubleTabulation(std::uint64_t seed);
};

// 2c lookups: simple tabulation, and then a random permutation of each
// character of the result. Chernoff bounds for a sum over the keys whose hashes
// fall in an interval, however far its mean is above the alphabet's size.
template <class Key>
class PermutationTabulation : public Tabulation<Key> {
 public:
  explicit PermutationTabulation(std::uint64_t seed);
};

// c + 4 lookups, with four derived characters that each depend on all before.
// With high probability it is fully random on a local set of keys, such as
// those of a few bins, whose expected size is at most 128: half the alphabet.
template <class Key>
class TornadoTabulation : public Tabulation<Key> {
 public:
  explicit TornadoTabulation(std::uint64_t seed);
};

// 7c lookups of 16-bit characters: Thorup's double tabulation, with 6c derived
// characters. With high probability over the seed it is k-independent, for k a
// power Ω(1 / c) of the alphabet's size; the theorem is asymptotic. The tables
// take 6 MiB for 32-bit keys, and 24 MiB for 64-bit keys.
template <class Key>
class HighlyIndependentTabulation : public Tabulation<Key> {
 public:
  explicit HighlyIndependentTabulation(std::uint64_t seed);
};

using SimpleTabulation32 = SimpleTabulation<std::uint32_t>;
using SimpleTabulation64 = SimpleTabulation<std::uint64_t>;
using TwistedTabulation32 = TwistedTabulation<std::uint32_t>;
using TwistedTabulation64 = TwistedTabulation<std::uint64_t>;
using MixedTabulation32 = MixedTabulation<std::uint32_t>;
using MixedTabulation64 = MixedTabulation<std::uint64_t>;
using DoubleTabulation32 = DoubleTabulation<std::uint32_t>;
using DoubleTabulation64 = DoubleTabulation<std::uint64_t>;
using PermutationTabulation32 = PermutationTabulation<std::uint32_t>;
using PermutationTabulation64 = PermutationTabulation<std::uint64_t>;
using TornadoTabulation32 = TornadoTabulation<std::uint32_t>;
using TornadoTabulation64 = TornadoTabulation<std::uint64_t>;
using HighlyIndependentTabulation32 =
    HighlyIndependentTabulation<std::uint32_t>;
using HighlyIndependentTabulation64 =
    HighlyIndependentTabulation<std::uint64_t>;

}  // namespace tabsketch

#endif  // TABSKETCH_TABULATION_H_
