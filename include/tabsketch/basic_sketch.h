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
  // MixedTabulation64(seed).
  kMixedTabulation,
  // The keys are the hashes, so that any family can be tried. All 64 bits must
  // look random, and 32-bit keys are refused. The seed is then only a tag for
  // the caller's function.
  kReadyMade,
  // Polynomial64(seed), the k-min-wise family of Feigenblat, Porat and Shiftan.
  // Only for bottom-k and the sketches built on it.
  kPolynomial,
  // Mixed tabulation with 16-bit characters.
  kMixedTabulation16,
  // AES-128.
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
