// The sketches of many sets: as rows of one array where every sketch has the
// same length, and as a list elsewhere.

#ifndef TABSKETCH_TOOLS_PYTHON_BATCH_H_
#define TABSKETCH_TOOLS_PYTHON_BATCH_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/basic_sketcher.h"
#include "tools/python/binding.h"
#include "tools/python/huge_pages.h"

namespace tabsketch::python {

template <class Sketcher>
using SketchOf = decltype(std::declval<Sketcher>().stream().sketch());

// Room for the sketches of so many sets, and then append_sketches() to fill it.
template <class Sketch>
RowBatch<Sketch> empty_batch(const RowSketcher<Sketch>& sketcher,
                             std::size_t sets) {
  RowBatch<Sketch> batch(sketcher.parameters());
  batch.reserve(sets);
  prefer_huge_pages(batch.slots().data(),
                    sets * sketcher.size() * sizeof(typename Sketch::Entry));
  return batch;
}

template <class Sketch>
std::vector<Sketch> empty_batch(const BasicSketcher<Sketch>& /*sketcher*/,
                                std::size_t sets) {
  std::vector<Sketch> list;
  list.reserve(sets);
  return list;
}

template <class Sketcher, class Batch>
void append_sketches(const Sketcher& sketcher, const Column& keys,
                     std::span<const std::uint64_t> offsets, Batch& batch,
                     std::size_t threads) {
  if constexpr (requires { batch.slots(); }) {
    sketcher.append_sketches(keys, offsets, batch, threads);
  } else {
    std::ranges::move(sketcher.sketch_batch(keys, offsets, threads),
                      std::back_inserter(batch));
  }
}

template <class Batch>
Batch slice_of(const Batch& batch, const nb::slice& rows) {
  const auto [start, stop, step, count] = rows.compute(batch.size());
  if (step == 1) return batch.slice(start, start + count);
  Batch picked(batch.parameters());
  picked.reserve(count);
  for (std::size_t i = 0; i < count; ++i)
    picked.append(batch[start + i * step]);
  return picked;
}

template <class Sketch>
RowBatch<Sketch> join(const nb::iterable& parts) {
  using Batch = RowBatch<Sketch>;
  std::optional<Batch> all;
  const auto add = [&](const auto& part) {
    if (!all) all.emplace(part.parameters());
    all->append(part);
  };
  for (const nb::handle part : parts) {
    if (nb::isinstance<Batch>(part)) {
      add(nb::cast<const Batch&>(part));
    } else if (nb::isinstance<Sketch>(part)) {
      add(nb::cast<const Sketch&>(part));
    } else {
      refuse(part, "join batches or sketches of this kind");
    }
  }
  if (!all) throw InvalidArgument("there is nothing to join");
  return std::move(*all);
}

// Release 0.1 pickled a batch as the empty sketch, which gives the parameters,
// and the bytes of its slots.
template <class Sketch>
RowBatch<Sketch> unpickle_batch(nb::handle state) {
  if (nb::isinstance<nb::bytes>(state)) {
    return RowBatch<Sketch>::from_bytes(
        from_python(nb::cast<nb::bytes>(state)));
  }
  using Entry = typename Sketch::Entry;
  const auto empty =
      from_bytes<Sketch>(from_python(nb::cast<nb::bytes>(state[0])));
  const auto bytes = nb::cast<nb::bytes>(state[1]);
  if (bytes.size() % (empty.size() * sizeof(Entry)) != 0) {
    throw FormatError("the pickled batch ends within a row");
  }
  std::vector<Entry> slots(bytes.size() / sizeof(Entry));
  std::ranges::copy(from_python(bytes),
                    reinterpret_cast<std::uint8_t*>(slots.data()));
  return RowBatch<Sketch>(empty.parameters(), std::move(slots));
}

// Declares the class of a batch of rows: a sequence of Sketch, and a 2-D array.
template <class Sketch, class Batch = RowBatch<Sketch>>
nb::class_<Batch> bind_batch(nb::module_& module, const char* name) {
  nb::class_<Batch> type(
      module, name, "The sketches of many sets, as the rows of one array.");
  def_equality(type);
  def_sizeof(type, &bytes_held<Batch>);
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
  const auto stored = [](const Batch& self) {
    return to_python(self.to_bytes());
  };
  return type.def("__len__", &Batch::size)
      .def("__getitem__", row_of, "row"_a, "A copy of one set's sketch.")
      .def("__getitem__", &slice_of<Batch>, "rows"_a, "A copy of some rows.")
      .def("__iter__",
           [](nb::handle self) {
             return nb::steal<nb::typed<nb::iterator, Sketch>>(
                 PySeqIter_New(self.ptr()));
           })
      .def_static(
          "join", &join<Sketch>, "parts"_a,
          nb::sig(("def join(parts: collections.abc.Iterable[" +
                   qualified(name) + " | " +
                   nb::type_name(nb::type<Sketch>()).c_str() + "]) -> " +
                   qualified(name))
                      .c_str()),
          "One batch of the rows of these batches or sketches, in order.")
      .def(
          "__add__",
          [](const Batch& self, const Batch& other) {
            Batch both = self;
            both.append(other);
            return both;
          },
          nb::is_operator())
      .def_prop_ro(
          "label",
          [](const Batch& self) { return label_of(self.parameters().keys); },
          "What the keys stand for, or '' if that is not stated.")
      .def("to_bytes", stored, "The stored format, as C++ reads it.")
      .def_static(
          "from_bytes",
          [](const nb::bytes& data) {
            return Batch::from_bytes(from_python(data));
          },
          "data"_a, "Raises FormatError on damaged bytes or another kind.")
      .def("__getstate__", stored)
      .def("__setstate__", [](Batch* self, nb::handle state) {
        new (self) Batch(unpickle_batch<Sketch>(state));
      });
}

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_BATCH_H_
