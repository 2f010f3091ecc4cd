// NeighborSearch and its plan.

#include "tabsketch/neighbor_search.h"

#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

using Neighbors = Guarded<NeighborSearch>;

std::vector<std::uint64_t> wide_keys(const Neighbors& self, nb::handle source) {
  const StringHasher hasher = self.read([](const NeighborSearch& search) {
    return StringHasher(search.options().seed, search.options().hash);
  });
  return Keys(source, &hasher).copy();
}

nb::bytes neighbors_to_bytes(const Neighbors& self) {
  return to_python(self.read(
      [](const NeighborSearch& search) { return search.to_bytes(); }));
}

Neighbors neighbors_from_bytes(const nb::bytes& data) {
  const auto bytes = from_python(data);
  return Neighbors(released([&] { return NeighborSearch::from_bytes(bytes); }));
}

}  // namespace

void bind_neighbor_search(nb::module_& module) {
  nb::class_<NeighborPlan>(module, "NeighborPlan",
                           "What a NeighborSearch's options lead to.")
      .def_ro("rows", &NeighborPlan::rows, "K, the slots in a band.")
      .def_ro("bands", &NeighborPlan::bands, "L, the bands of a repetition.")
      .def_ro("size", &NeighborPlan::size, "t, the slots of its sketch.")
      .def_ro("repetitions", &NeighborPlan::repetitions,
              "How often those bands are repeated.")
      .def_ro("success", &NeighborPlan::success,
              "The chance that the paper proves.");
  const NeighborOptions defaults;
  nb::class_<Neighbors>(
      module, "NeighborSearch",
      "The search of the fast-sketching paper, for about `sets` sets.\n\n"
      "If one is j1-similar to a query, it finds one that is more than "
      "j2-similar with a chance of at "
      "least `success`. LshIndex is smaller and faster.")
      .def(
          "__init__",
          [](Neighbors* self, std::int64_t sets, double j1, double j2,
             double success, std::uint64_t seed, HashFamily hash) {
            new (self) Neighbors(NeighborSearch(
                {natural("sets", sets), j1, j2, success, seed, hash}));
          },
          "sets"_a = defaults.sets, "j1"_a = defaults.j1, "j2"_a = defaults.j2,
          "success"_a = defaults.success, "seed"_a = 0,
          "hash"_a = defaults.hash)
      .def_prop_ro(
          "plan",
          [](const Neighbors& self) {
            return self.read(
                [](const NeighborSearch& search) { return search.plan(); });
          },
          "The bands and repetitions that it chose.")
      .def("__len__",
           [](const Neighbors& self) {
             return self.read(
                 [](const NeighborSearch& search) { return search.size(); });
           })
      .def(
          "insert",
          [](Neighbors& self, nb::handle source) {
            const auto keys = wide_keys(self, source);
            return self.write([&](NeighborSearch& search) {
              return released([&] { return search.insert(keys); });
            });
          },
          kKeysArgument,
          nb::sig(("def insert(self, " + kKeysParameter + ") -> int").c_str()),
          "Adds a set, and returns its number.")
      .def(
          "query",
          [](const Neighbors& self, nb::handle source) {
            const auto keys = wide_keys(self, source);
            return self.read([&](const NeighborSearch& search) {
              return released([&] { return search.query(keys); });
            });
          },
          kKeysArgument,
          nb::sig(("def query(self, " + kKeysParameter +
                   ") -> tabsketch._types.Match | None")
                      .c_str()),
          "A set's number and its exact similarity, which is above j2.")
      .def("to_bytes", &neighbors_to_bytes, "The stored format.")
      .def_static("from_bytes", &neighbors_from_bytes, "data"_a,
                  "Raises FormatError on damaged bytes.")
      .def("__getstate__", &neighbors_to_bytes)
      .def("__setstate__", [](Neighbors* self, const nb::bytes& data) {
        new (self) Neighbors(neighbors_from_bytes(data));
      });
}

}  // namespace tabsketch::python
