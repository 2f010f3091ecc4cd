// A sketch for each group of a table's rows.

#include <algorithm>
#include <functional>

#include "tabsketch/grouped_sketch.h"
#include "tabsketch/hyperloglog.h"
#include "tabsketch/ultraloglog.h"
#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

template <class Sketch>
struct Grouped {
  using Value = GroupedSketch<Sketch>;

  explicit Grouped(Value groups)
      : strings(groups.parameters().seed, groups.parameters().hash),
        value(std::move(groups)) {}

  // Returns call(the groups), under the lock and without the GIL.
  template <class Call>
  auto read(const Call& call) const {
    return value.read([&](const Value& groups) {
      return released([&] { return call(groups); });
    });
  }

  StringHasher strings;
  Guarded<Value> value;
};

const Column& group_numbers(const Keys& numbers) {
  if (numbers.holds(ColumnKind::kFloat) || numbers.holds(ColumnKind::kString)) {
    refuse("floats or strings; pandas.factorize() numbers any values",
           "groups must be integers from 0");
  }
  return numbers.column();
}

template <class Sketch>
void add_rows(Grouped<Sketch>& self, nb::handle groups, nb::handle source) {
  const Keys numbers(groups, &self.strings);
  const Column& checked = group_numbers(numbers);
  const Keys keys(source, &self.strings);
  self.value.write([&](auto& value) {
    if (keys.size() < kLongCallItems) return value.add(checked, keys.column());
    polling([&](const auto& poll) { value.add(checked, keys.column(), poll); });
  });
}

// Two objects are locked in the order of their addresses, so that a.merge(b)
// and b.merge(a) cannot wait for each other.
template <class Sketch>
void merge_groups(Grouped<Sketch>& self, const Grouped<Sketch>& other,
                  nb::handle groups) {
  std::optional<Keys> numbers;
  if (!groups.is_none()) group_numbers(numbers.emplace(groups, &self.strings));
  const auto merge = [&numbers](auto& to, const auto& from) {
    const Released scope;
    numbers ? to.merge(from, numbers->column()) : to.merge(from);
  };
  if (&self == &other) {
    self.value.write([&](auto& both) { merge(both, both); });
  } else if (std::less()(&std::as_const(self), &other)) {
    self.value.write([&](auto& to) {
      other.value.read([&](const auto& from) { merge(to, from); });
    });
  } else {
    other.value.read([&](const auto& from) {
      self.value.write([&](auto& to) { merge(to, from); });
    });
  }
}

template <class Sketch>
bool equal_groups(const Grouped<Sketch>& a, const Grouped<Sketch>& b) {
  if (&a == &b) return true;
  if (std::less()(&b, &a)) return equal_groups(b, a);
  return a.value.read([&](const auto& first) {
    return b.read([&](const auto& second) { return first == second; });
  });
}

template <class Sketch>
Sketch sketch_of_group(const Grouped<Sketch>& self, std::int64_t group) {
  return self.value.read([group](const auto& value) {
    const auto size = static_cast<std::int64_t>(value.size());
    if (group < -size || group >= size) throw nb::index_error("no such group");
    return value[group < 0 ? group + size : group];
  });
}

template <class Sketcher>
void bind_grouped(nb::module_& module, const std::string& name) {
  using Sketch = typename Sketcher::Sketch;
  using Self = Grouped<Sketch>;
  using Value = typename Self::Value;
  nb::class_<Self> type(
      module, name.c_str(),
      "A sketch for each group of a table's rows; see the "
      "sketcher's grouped(). Group i equals the sketch of its keys.");
  def_equality(type, &equal_groups<Sketch>);
  const auto stored = [](const Self& self) {
    return to_python(self.read(std::mem_fn(&Value::to_bytes)));
  };
  const auto loaded = [](const nb::bytes& data) {
    const auto bytes = from_python(data);
    return Self(released([&] { return Value::from_bytes(bytes); }));
  };
  type.def("add", &add_rows<Sketch>, "groups"_a.none(), kKeysArgument,
           nb::sig(("def add(self, groups: tabsketch._types.Integers, " +
                    kKeysParameter + ") -> None")
                       .c_str()),
           "Adds keys[i] to group groups[i]. Groups are numbered from 0. A "
           "missing key adds nothing, but its group exists.")
      .def(
          "merge", &merge_groups<Sketch>, "other"_a, "groups"_a = nb::none(),
          nb::sig(("def merge(self, other: " + qualified(name) +
                   ", groups: tabsketch._types.Integers | None = None) -> None")
                      .c_str()),
          "Adds the keys of each group i of `other` to group i, or to "
          "groups[i].")
      .def("__len__",
           [](const Self& self) {
             return self.value.read(std::mem_fn(&Value::size));
           })
      .def("__getitem__", &sketch_of_group<Sketch>, "group"_a,
           "A copy of one group's sketch.")
      .def("__iter__",
           [](nb::handle self) {
             return nb::steal<nb::typed<nb::iterator, Sketch>>(
                 PySeqIter_New(self.ptr()));
           })
      .def(
          "batch",
          [](const Self& self, std::int64_t threads) {
            const std::size_t count = thread_count(threads);
            return self.read(
                [count](const Value& value) { return value.batch(count); });
          },
          "threads"_a = 1,
          "A row for each group.\n\n`threads` never changes the result; 0 "
          "means one per core.")
      .def("to_bytes", stored,
           "The stored format, in which small groups stay small.")
      .def_static("from_bytes", loaded, "data"_a,
                  "Raises FormatError on damaged bytes or another kind.")
      .def("__getstate__", stored)
      .def("__setstate__", [loaded](Self* self, const nb::bytes& data) {
        new (self) Self(loaded(data));
      });
  if constexpr (Value::kCounts) {
    type.def(
        "distinct_counts",
        [](const Self& self) {
          std::vector<double> counts = self.read(
              [](const Value& value) { return value.distinct_counts(); });
          if (!counts.empty()) warn_if_saturated({std::ranges::max(counts)});
          return to_array(std::move(counts));
        },
        "distinct_count(self[i]).value for every group.");
  }
  nb::borrow<nb::class_<Sketcher>>(nb::type<Sketcher>())
      .def(
          "grouped", [](const Sketcher& self) { return Self(self.grouped()); },
          "A sketch for each group of a table's rows, with no groups yet.");
}

}  // namespace

void bind_grouped_sketches(nb::module_& module) {
  bind_grouped<AlignedSketcher>(module, "GroupedAlignedSketch");
  bind_grouped<HyperLogLogSketcher>(module, "GroupedHyperLogLog");
  bind_grouped<UltraLogLogSketcher>(module, "GroupedUltraLogLog");
}

}  // namespace tabsketch::python
