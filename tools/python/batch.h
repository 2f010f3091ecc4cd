// The sketches of many sets: as rows of one array where every sketch has the
// same length, and as a list elsewhere.

#ifndef TABSKETCH_TOOLS_PYTHON_BATCH_H_
#define TABSKETCH_TOOLS_PYTHON_BATCH_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/basic_sketcher.h"
#include "tools/python/binding.h"

namespace tabsketch::python {

template <class Sketcher>
using SketchOf = decltype(std::declval<Sketcher>().stream().sketch());

// AlignedBatch's counterpart for the sketches of a RowSketcher.
template <class Sketch>
class RowBatch {
 public:
  using Entry = typename Sketch::Entry;
  using Parameters = typename Sketch::Parameters;

  RowBatch(const Parameters& parameters, std::vector<Entry> slots)
      : parameters_(parameters), slots_(std::move(slots)) {}

  const Parameters& parameters() const { return parameters_; }
  std::size_t size() const { return slots_.size() / parameters_.size; }
  std::span<const Entry> slots() const { return slots_; }

  Sketch operator[](std::size_t row) const {
    const auto first = slots_.begin() + row * parameters_.size;
    return {parameters_, {first, first + parameters_.size}};
  }

  friend bool operator==(const RowBatch&, const RowBatch&) = default;

 private:
  Parameters parameters_;
  std::vector<Entry> slots_;
};

// Collects the results of several calls to sketch_batch().
template <class Sketcher>
class ListBuilder {
 public:
  ListBuilder(const Sketcher& sketcher, std::size_t expected_sets)
      : sketcher_(sketcher) {
    sketches_.reserve(expected_sets);
  }

  template <class Key>
  void add(std::span<const Key> keys, std::span<const std::uint64_t> offsets,
           std::size_t threads) {
    for (auto& sketch : sketcher_.sketch_batch(keys, offsets, threads)) {
      sketches_.push_back(std::move(sketch));
    }
  }

  auto finish() { return std::move(sketches_); }

 private:
  const Sketcher& sketcher_;
  std::vector<SketchOf<Sketcher>> sketches_;
};

// The same for rows.
template <class Sketcher, class Batch, class Entry>
class RowBuilder {
 public:
  RowBuilder(const Sketcher& sketcher, std::size_t expected_sets)
      : sketcher_(sketcher) {
    slots_.reserve(expected_sets * sketcher.size());
  }

  template <class Key>
  void add(std::span<const Key> keys, std::span<const std::uint64_t> offsets,
           std::size_t threads) {
    const std::size_t start = slots_.size();
    slots_.resize(start + (offsets.size() - 1) * sketcher_.size());
    sketcher_.sketch_batch(keys, offsets, std::span(slots_).subspan(start),
                           threads);
  }

  Batch finish() { return Batch(sketcher_.parameters(), std::move(slots_)); }

 private:
  const Sketcher& sketcher_;
  std::vector<Entry> slots_;
};

inline auto batch_builder(const AlignedSketcher& sketcher, std::size_t sets) {
  return RowBuilder<AlignedSketcher, AlignedBatch, std::uint32_t>(sketcher,
                                                                  sets);
}

template <class Sketch>
auto batch_builder(const RowSketcher<Sketch>& sketcher, std::size_t sets) {
  return RowBuilder<RowSketcher<Sketch>, RowBatch<Sketch>,
                    typename Sketch::Entry>(sketcher, sets);
}

template <class Sketch>
auto batch_builder(const BasicSketcher<Sketch>& sketcher, std::size_t sets) {
  return ListBuilder(sketcher, sets);
}

// Declares the class of a batch of rows: a sequence of Sketch, and a 2-D array.
template <class Batch, class Sketch>
nb::class_<Batch> bind_batch(nb::module_& module, const char* name) {
  using State = nb::typed<nb::tuple, nb::bytes, nb::bytes>;
  nb::class_<Batch> type(
      module, name, "The sketches of many sets, as the rows of one array.");
  def_equality(type);
  def_array(
      type, "slots",
      [](const Batch& self) {
        return view_of(self, self.slots(), self.parameters().size);
      },
      "A read-only view with a row for each set; also numpy.asarray(batch).");
  const auto row_of = [](const Batch& self, std::int64_t row) {
    const auto rows = static_cast<std::int64_t>(self.size());
    if (row < -rows || row >= rows) throw nb::index_error("no such row");
    return static_cast<Sketch>(self[row < 0 ? row + rows : row]);
  };
  return type.def("__len__", &Batch::size)
      .def("__getitem__", row_of, "row"_a, "A copy of one set's sketch.")
      .def("__iter__",
           [](nb::handle self) {
             return nb::steal<nb::typed<nb::iterator, Sketch>>(
                 PySeqIter_New(self.ptr()));
           })
      // The stored format holds one sketch, so a batch is pickled as the empty
      // sketch, which gives the parameters, and its slots.
      .def("__getstate__",
           [](const Batch& self) {
             return State(nb::make_tuple(
                 to_python(to_bytes(Sketch(self.parameters()))),
                 nb::bytes(self.slots().data(), self.slots().size_bytes())));
           })
      .def("__setstate__", [](Batch* self, const State& state) {
        using Entry = typename decltype(self->slots())::value_type;
        const auto empty =
            from_bytes<Sketch>(from_python(nb::cast<nb::bytes>(state[0])));
        const auto bytes = nb::cast<nb::bytes>(state[1]);
        if (bytes.size() % (empty.size() * sizeof(Entry)) != 0) {
          throw FormatError("the pickled batch ends within a row");
        }
        std::vector<Entry> slots(bytes.size() / sizeof(Entry));
        std::ranges::copy(from_python(bytes),
                          reinterpret_cast<std::uint8_t*>(slots.data()));
        new (self) Batch(empty.parameters(), std::move(slots));
      });
}

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_BATCH_H_
