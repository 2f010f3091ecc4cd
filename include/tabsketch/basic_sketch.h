// The value type behind OphSketch, BottomKSketch, HyperLogLogSketch and their
// kin: parameters and an array of entries.

#ifndef TABSKETCH_BASIC_SKETCH_H_
#define TABSKETCH_BASIC_SKETCH_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "tabsketch/attributes.h"
#include "tabsketch/hash_family.h"
#include "tabsketch/key_kind.h"

namespace tabsketch {

namespace internal {
struct SketchAccess;
}  // namespace internal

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
  friend struct internal::SketchAccess;

  Parameters parameters_;
  std::vector<Entry> entries_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_BASIC_SKETCH_H_
