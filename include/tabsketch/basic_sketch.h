// The value type behind OphSketch, BottomKSketch, HyperLogLogSketch and their
// kin: parameters and an array of entries.

#ifndef TABSKETCH_BASIC_SKETCH_H_
#define TABSKETCH_BASIC_SKETCH_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "tabsketch/attributes.h"
#include "tabsketch/key_kind.h"

namespace tabsketch {

// How a key becomes the 64-bit hash that a sketch samples. Sketches that differ
// in this do not mix.
enum class HashFamily : std::uint8_t {
  // The default: 8-bit characters, so that the tables fit the first-level
  // cache.
  // The set sketches use MixedTabulation64(seed) itself, so shard their keys by
  // another seed. The theorems ask for a far larger alphabet; what stands
  // behind this family is measurement (docs/accuracy.md).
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
  // unstated
  // constant δ. Its 6 MiB of tables make it the slowest.
  kMixedTabulation16,
  // AES-128, as in Aes64 but with a key of its own. At any size, an input on
  // which the sketch errs more than under a random hash would tell AES from a
  // random permutation. Fast with VAES, and slow without AES instructions.
  kAes,
};

// The types that go with a type of sketch in the sketchers' and batches' calls.
template <class Sketch>
struct SketchTypes {
  using Argument = const Sketch&;     // How a call takes one.
  using Batch = std::vector<Sketch>;  // What sketch_batch() returns.
  using Row = Sketch;                 // What a RowBatch gives for a row.
  static constexpr bool kRowIsView = false;
};

template <class ParametersType, class EntryType>
class BasicSketch {
 public:
  using Parameters = ParametersType;
  using Entry = EntryType;

  // The sketch of no keys. Throws InvalidArgument on a parameter out of range.
  explicit BasicSketch(const Parameters& parameters = {});

  // Adopts entries that a sketcher with these parameters wrote. Throws
  // InvalidArgument if their number, range or order shows that none did.
  BasicSketch(const Parameters& parameters, std::vector<Entry> entries);

  const Parameters& parameters() const { return parameters_; }
  std::size_t size() const { return parameters_.size; }
  std::uint64_t seed() const { return parameters_.seed; }
  std::span<const Entry> entries() const TABSKETCH_LIFETIME_BOUND {
    return entries_;
  }

  // Whether this is the sketch of no keys.
  bool empty() const;

  friend bool operator==(const BasicSketch&, const BasicSketch&) = default;

 private:
  Parameters parameters_;
  std::vector<Entry> entries_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_BASIC_SKETCH_H_
