// The LSH index.

#include "tabsketch/lsh.h"
#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

using Index = Guarded<LshIndex>;

// A const member of LshIndex, called under the lock. Python passes Arguments.
template <class... Arguments>
auto reading(auto member) {
  return [member](const Index& self, Arguments... arguments) {
    return self.read([&](const LshIndex& index) {
      return std::invoke(member, index, arguments...);
    });
  };
}

LshIndex copy_of(const Index& index) { return index.read(std::identity{}); }

std::vector<SimilarPair> pairs_of(const Index& self, std::int64_t threads) {
  const std::size_t count = thread_count(threads);
  return self.read([&](const LshIndex& index) {
    return polling([&](const auto& poll) { return index.pairs(count, poll); });
  });
}

nb::bytes index_to_bytes(const Index& self) {
  return to_python(self.read([](const LshIndex& index) {
    return polling([&](const auto& poll) { return index.to_bytes(poll); });
  }));
}

Index index_from_bytes(const nb::bytes& data) {
  const auto bytes = from_python(data);
  return Index(polling(
      [&](const auto& poll) { return LshIndex::from_bytes(bytes, poll); }));
}

void def_changes(nb::class_<Index>& type) {
  type.def(
          "insert",
          [](Index& self, nb::handle number, const AlignedSketch& sketch) {
            const std::uint64_t id = id_of(number);
            self.write([&](LshIndex& index) { index.insert(id, sketch); });
          },
          "id"_a, "sketch"_a,
          nb::sig("def insert(self, id: int, sketch: "
                  "tabsketch._core.AlignedSketch) -> None"),
          "Raises InvalidArgument if the id is taken.")
      .def(
          "insert",
          [](Index& self, nb::handle ids, const AlignedBatch& sketches) {
            const std::vector<std::uint64_t> numbers = ids_of(ids);
            self.write([&](LshIndex& index) {
              polling([&](const auto& poll) {
                index.insert(numbers, sketches, poll);
              });
            });
          },
          "ids"_a, "sketches"_a,
          nb::sig("def insert(self, ids: tabsketch._types.Integers, sketches: "
                  "tabsketch._core.AlignedBatch) -> None"),
          "Inserts all the rows, or after an error none.")
      .def(
          "remove",
          [](Index& self, std::uint64_t id) {
            return self.write(
                [&](LshIndex& index) { return index.remove(id); });
          },
          "id"_a, "Whether the id was present.")
      .def(
          "merge",
          [](Index& self, const Index& other) {
            // A copy, so that no thread holds two locks.
            const LshIndex copy = copy_of(other);
            self.write([&](LshIndex& index) {
              polling([&](const auto& poll) { index.merge(copy, poll); });
            });
          },
          "other"_a, "Adds the documents of an index with the same plan.");
}

void def_searches(nb::class_<Index>& type) {
  using Sketch = const AlignedSketch&;
  type.def("query", reading<Sketch>(&LshIndex::query), "sketch"_a,
           "The documents whose estimate reaches the threshold, best first.")
      .def("top_k", reading<Sketch, std::size_t>(&LshIndex::top_k), "sketch"_a,
           "k"_a, "The k best candidates, even below the threshold.")
      .def("candidates", reading<Sketch>(&LshIndex::candidates), "sketch"_a,
           "All documents that share a band with the sketch, best first.")
      .def("query_any", reading<Sketch, double>(&LshIndex::query_any),
           "sketch"_a, "j2"_a,
           "If a document reaches the threshold, probably one above j2.")
      .def("pairs", &pairs_of, "threads"_a = 1,
           "Every pair that query() would find, ordered by a and then b.");
}

}  // namespace

void bind_index(nb::module_& module) {
  nb::class_<Index> type(module, "LshIndex",
                         "Similarity search among aligned sketches, under "
                         "integer ids. Thread-safe.");
  const LshOptions defaults;
  type.def(
          "__init__",
          [](Index* self, const AnyAligned& sketcher, double threshold,
             double recall) {
            new (self)
                Index(LshIndex(parameters_of(sketcher),
                               {.threshold = threshold, .recall = recall}));
          },
          "sketcher"_a, "threshold"_a = defaults.threshold,
          "recall"_a = defaults.recall,
          "A pair at `threshold` is a candidate with a chance of `recall`.")
      .def(
          "__init__",
          [](Index* self, const LshPlan& plan) {
            new (self) Index(LshIndex(plan));
          },
          "plan"_a)
      .def_prop_ro("plan", reading(&LshIndex::plan), "Its bands and threshold.")
      .def("__len__", reading(&LshIndex::size))
      .def("__contains__", reading<std::uint64_t>(&LshIndex::contains))
      .def("ids", reading(&LshIndex::ids), "In increasing order.")
      .def("sketch", reading<std::uint64_t>(&LshIndex::sketch), "id"_a,
           "The sketch that is stored under this id.")
      .def("memory_usage", reading(&LshIndex::memory_usage), "In bytes.")
      .def_prop_rw(
          "metadata",
          [](const Index& self) {
            const std::string bytes = reading(&LshIndex::metadata)(self);
            return nb::bytes(bytes.data(), bytes.size());
          },
          [](Index& self, const nb::bytes& data) {
            self.write([&](LshIndex& index) {
              index.set_metadata(std::string(data.c_str(), data.size()));
            });
          },
          "Any bytes that should be saved with the index.")
      .def("to_bytes", &index_to_bytes, "The stored format.")
      .def_static("from_bytes", &index_from_bytes, "data"_a,
                  "Raises FormatError on damaged bytes or another kind.")
      .def("__getstate__", &index_to_bytes)
      .def("__setstate__", [](Index* self, const nb::bytes& data) {
        new (self) Index(index_from_bytes(data));
      });
  def_equality(type, [](const Index& a, const Index& b) {
    const LshIndex copy = copy_of(b);
    return a.read([&](const LshIndex& index) { return index == copy; });
  });
  def_sizeof(type, reading(&LshIndex::memory_usage));
  def_changes(type);
  def_searches(type);
}

}  // namespace tabsketch::python
