#ifndef TABSKETCH_HASH_FAMILY_H_
#define TABSKETCH_HASH_FAMILY_H_

#include <cstdint>
#include <span>
#include <string_view>

namespace tabsketch {

// How a key becomes the 64-bit hash that a sketch samples. Sketches that differ
// in this do not mix.
enum class HashFamily : std::uint8_t {
  // The default: 8-bit characters, so that the tables fit the first-level
  // cache. The set sketches use MixedTabulation64(seed) itself, so shard their
  // keys by another seed. The theorems ask for a far larger alphabet; what
  // stands behind this family is measurement (docs/accuracy.md).
  kMixedTabulation,
  // The keys are the hashes, which is the fastest. All 64 bits must look
  // random, and 32-bit keys are refused. The sketch of a large set then does
  // not depend on the seed, which is only a tag for the caller's function. The
  // keys of strings and shingles are XXH3 hashes under the seed, and qualify.
  kReadyMade,
  // Polynomial64(seed), the k-min-wise family of Feigenblat, Porat and Shiftan.
  // Only for bottom-k and the sketches built on it.
  kPolynomial,
  // Mixed tabulation with 16-bit characters. It meets the theorems' premise, an
  // alphabet of δ × size × log n, for small sizes and up to the papers'
  // unstated constant δ. Its 6 MiB of tables make it the slowest.
  kMixedTabulation16,
  // AES-128, as in Aes64 but with a key of its own. At any size, an input on
  // which the sketch errs more than under a random hash would tell AES from a
  // random permutation. Fast with VAES, and slow without AES instructions.
  kAes,
  // kAes, except that strings and the words of a text are hashed by
  // AesCmac64(seed) and not by XXH3, so the guarantee reaches their bytes. On
  // integer keys the two give equal entries.
  kAesCmac,
};

struct HashFamilyName {
  HashFamily hash;
  std::string_view name;        // As descriptions and errors give it.
  std::string_view short_name;  // The same, or a shorter one.
};

// Every family, in the order of the enumeration.
std::span<const HashFamilyName> hash_family_names();

// The family with this name or short name. Throws InvalidArgument, which lists
// the names, if there is none.
HashFamily hash_family_of(std::string_view name);

}  // namespace tabsketch

#endif  // TABSKETCH_HASH_FAMILY_H_
