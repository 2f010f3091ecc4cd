// The value type behind OphSketch, BottomKSketch, HyperLogLogSketch and their
// kin: parameters and an array of entries.

#ifndef TABSKETCH_BASIC_SKETCH_H_
#define TABSKETCH_BASIC_SKETCH_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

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
  std::span<const Entry> entries() const { return entries_; }

  // Whether this is the sketch of no keys.
  bool empty() const;

  friend bool operator==(const BasicSketch&, const BasicSketch&) = default;

 private:
  Parameters parameters_;
  std::vector<Entry> entries_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_BASIC_SKETCH_H_
