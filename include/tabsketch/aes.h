#ifndef TABSKETCH_AES_H_
#define TABSKETCH_AES_H_

#include <cstdint>
#include <memory>
#include <span>

#include "tabsketch/column.h"

namespace tabsketch {

namespace internal {
struct AesRoundKeys;
}  // namespace internal

// AES-128 as a hash of 64-bit keys: the first half of the encrypted block that
// holds the key and eight zero bytes. The AES key comes from the seed. It is
// immutable, cheap to copy and safe to share among threads.
//
// Cost: ten AES instructions per key, or per two or four keys on a CPU with
// VAES; 160 table lookups on a CPU with no AES instructions.
// Guarantee: an input, chosen without sight of the seed, on which it behaves
// unlike a random function would tell AES from a random permutation. It keeps
// nothing secret: the seed has only 64 bits, and is stored with every sketch.
class Aes64 : public internal::ColumnHash<Aes64, std::uint64_t> {
 public:
  using key_type = std::uint64_t;
  using internal::ColumnHash<Aes64, std::uint64_t>::operator();

  explicit Aes64(std::uint64_t seed);

  std::uint64_t operator()(std::uint64_t key) const;

  // out[i] = (*this)(keys[i]). `out` may be `keys` itself. Throws
  // InvalidArgument if the lengths differ or the two overlap in another way.
  void operator()(std::span<const std::uint64_t> keys,
                  std::span<std::uint64_t> out) const;

 private:
  std::shared_ptr<const internal::AesRoundKeys> round_keys_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_AES_H_
