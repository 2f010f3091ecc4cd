// The sketches of many sets, as the rows of one array.

#ifndef TABSKETCH_ROW_BATCH_H_
#define TABSKETCH_ROW_BATCH_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "tabsketch/attributes.h"
#include "tabsketch/basic_sketch.h"

namespace tabsketch {

// For sketches that always have parameters().size entries. The array is
// row-major.
template <class Sketch>
class RowBatch {
 public:
  using Parameters = typename Sketch::Parameters;
  using Entry = typename Sketch::Entry;
  using Row = typename SketchTypes<Sketch>::Row;

  // Adopts whole rows that a sketcher with these parameters wrote. Throws
  // InvalidArgument if their length or values show that none did.
  explicit RowBatch(const Parameters& parameters = {},
                    std::vector<Entry> slots = {});

  const Parameters& parameters() const { return parameters_; }
  // The number of sketches.
  std::size_t size() const { return slots_.size() / parameters_.size; }
  std::span<const Entry> slots() const TABSKETCH_LIFETIME_BOUND {
    return slots_;
  }

  // An AlignedBatch gives a view, valid until the batch changes or ends. Others
  // give a copy. Throws InvalidArgument if row >= size().
  Row operator[](std::size_t row) const TABSKETCH_LIFETIME_BOUND requires
      SketchTypes<Sketch>::kRowIsView {
    return at(row);
  }
  template <class = void>  // Or else Clang 14 gives both the same symbol.
  Row operator[](std::size_t row) const
      requires(!SketchTypes<Sketch>::kRowIsView) {
    return at(row);
  }

  // A copy of the rows from `begin` up to but excluding `end`. Throws
  // InvalidArgument unless begin <= end <= size().
  RowBatch slice(std::size_t begin, std::size_t end) const;

  // Add rows at the end, in amortised time linear in what is added. They throw
  // UnlikeSketches if the parameters differ.
  void append(typename SketchTypes<Sketch>::Argument sketch);
  void append(const RowBatch& other);

  // Makes room for that many rows in all.
  void reserve(std::size_t rows) { slots_.reserve(rows * parameters_.size); }

  // The stored format; see to_bytes() and from_bytes() in stored.h.
  std::vector<std::uint8_t> to_bytes() const;
  static RowBatch from_bytes(std::span<const std::uint8_t> bytes);

  friend bool operator==(const RowBatch&, const RowBatch&) = default;

 private:
  template <class>
  friend class RowSketcher;

  Row at(std::size_t row) const;
  void append_rows(const Parameters& parameters, std::span<const Entry> rows);

  Parameters parameters_;
  std::vector<Entry> slots_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_ROW_BATCH_H_
