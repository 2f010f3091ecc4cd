// Strings to keys.

#ifndef TABSKETCH_STRING_KEY_H_
#define TABSKETCH_STRING_KEY_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "tabsketch/hash_family.h"

namespace tabsketch {

namespace internal {
struct CmacKey;
class TokenHasher;
}  // namespace internal

// The key that stands for a string item in every family but kAesCmac: XXH3-64
// of its bytes. Pass the seed of the sketcher, as the program and the Python
// package do. XXH3 has no proof: a sketch's guarantee holds for the keys, and
// so for strings only as far as their keys differ.
std::uint64_t string_key(std::string_view item, std::uint64_t seed);

// out[i] = string_key(items[i], seed). On short items of mixed lengths, such as
// words, this is faster than a loop. Throws InvalidArgument if the lengths of
// `items` and `out` differ.
void string_keys(std::span<const std::string_view> items, std::uint64_t seed,
                 std::span<std::uint64_t> out);

// The keys of strings for a sketcher with this seed and family: AesCmac64(seed)
// for kAesCmac, and string_key() for the others.
//
// Immutable, cheap to copy and safe to share among threads.
class StringHasher {
 public:
  explicit StringHasher(std::uint64_t seed,
                        HashFamily hash = HashFamily::kMixedTabulation);

  std::uint64_t seed() const { return seed_; }

  std::uint64_t operator()(std::string_view item) const;

  // out[i] = (*this)(items[i]). Throws InvalidArgument if the lengths differ.
  void operator()(std::span<const std::string_view> items,
                  std::span<std::uint64_t> out) const;

  // For strings that lie end to end, as in Arrow: string i is the bytes from
  // offsets[i] up to offsets[i + 1]. Throws InvalidArgument unless there is one
  // more offset than `out` has keys, and they stay in `bytes` and never fall.
  void operator()(std::string_view bytes, std::span<const std::int32_t> offsets,
                  std::span<std::uint64_t> out) const;
  void operator()(std::string_view bytes, std::span<const std::int64_t> offsets,
                  std::span<std::uint64_t> out) const;

 private:
  friend class internal::TokenHasher;

  std::uint64_t seed_;
  std::shared_ptr<const internal::CmacKey> cmac_;  // Null for XXH3.
};

}  // namespace tabsketch

#endif  // TABSKETCH_STRING_KEY_H_
