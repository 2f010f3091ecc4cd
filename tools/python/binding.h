// What the files that declare the Python classes share.

#ifndef TABSKETCH_TOOLS_PYTHON_BINDING_H_
#define TABSKETCH_TOOLS_PYTHON_BINDING_H_

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "tabsketch/error.h"
#include "tabsketch/stored.h"
#include "tools/python/input/keys.h"
#include "tools/python/labels.h"
#include "tools/python/long_call.h"
#include "tools/python/records.h"

namespace tabsketch::python {

using nb::literals::operator""_a;

void bind_hashes(nb::module_& module);
void bind_aligned_sketches(nb::module_& module);
void bind_set_sketches(nb::module_& module);
void bind_grouped_sketches(nb::module_& module);
void bind_text(nb::module_& module);
void bind_weighted(nb::module_& module);
void bind_neighbor_search(nb::module_& module);
void bind_search(nb::module_& module);
void bind_index(nb::module_& module);
void bind_disk_index(nb::module_& module);
void bind_files(nb::module_& module);
void bind_dedup(nb::module_& module);
void bind_dedup_rule(nb::module_& module);

// A size or a count arrives signed, so that a negative one gets an error that
// names it.
inline std::size_t natural(const char* name, std::int64_t value) {
  if (value >= 0) return value;
  throw InvalidArgument(std::string(name) + " is " + std::to_string(value) +
                        ", but cannot be negative");
}

inline void warn_if_saturated(const Estimate& count) {
  if (!is_saturated(count)) return;
  warn(
      "the counter is saturated, so this count means nothing. Under "
      "HashFamily.READY_MADE the keys must be random 64-bit hashes; use "
      "another family");
}

// Keys are taken as any object, so that Keys can say what is wrong with them.
// Such a function declares its signature in words.
inline constexpr auto kKeysArgument = "keys"_a.none();
inline const std::string kKeysParameter = "keys: tabsketch._types.Keys";

inline std::string qualified(const std::string& name) {
  return "tabsketch._core." + name;
}

template <class T>
using Array = nb::ndarray<nb::numpy, T>;

// An array that takes over the values; of `columns` columns, unless that is 0.
template <class T>
Array<T> to_array(std::vector<T> values, std::size_t columns = 0) {
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  const std::span<T> all(*owned);
  const nb::capsule owner(owned.release(), [](void* vector) noexcept {
    delete static_cast<std::vector<T>*>(vector);
  });
  if (columns == 0) return Array<T>(all.data(), {all.size()}, owner);
  return Array<T>(all.data(), {all.size() / columns, columns}, owner);
}

// A read-only array of values that belong to the Python object of `owner`.
template <class T, class Owner>
Array<const T> view_of(const Owner& owner, std::span<const T> values,
                       std::size_t columns = 0) {
  const nb::object object = nb::find(owner);
  if (columns == 0) return {values.data(), {values.size()}, object};
  return {values.data(), {values.size() / columns, columns}, object};
}

// Adds the property `name`, an array, and lets numpy.asarray() see it.
template <class Class, class Getter>
void def_array(Class& type, const char* name, Getter getter, const char* doc) {
  type.def_prop_ro(name, getter, nb::rv_policy::reference, doc);
  type.def(
      "__array__",
      [name](nb::handle self, nb::handle dtype, nb::handle copy) {
        return self.attr(name).attr("__array__")(dtype).attr(
            copy.is(Py_True) ? "copy" : "view")();
      },
      "dtype"_a = nb::none(), "copy"_a = nb::none(),
      nb::sig("def __array__(self, dtype: typing.Any = None, copy: bool | None "
              "= None) -> numpy.typing.NDArray[typing.Any]"));
}

inline nb::bytes to_python(const std::vector<std::uint8_t>& bytes) {
  return nb::bytes(bytes.data(), bytes.size());
}

inline std::span<const std::uint8_t> from_python(const nb::bytes& bytes) {
  return {static_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
}

// Adds == to a value type. Like a list, it is then unhashable.
template <class Class, class Equal = std::equal_to<>>
void def_equality(Class& type, Equal equal = {}) {
  using Value = typename Class::Type;
  type.def(
      "__eq__",
      [equal](const Value& a, const Value& b) -> bool { return equal(a, b); },
      nb::is_operator(), nb::sig("def __eq__(self, other: object, /) -> bool"));
  nb::setattr(type, "__hash__", nb::none());
}

// Adds __sizeof__, by which Dask's workers decide what to spill to disk.
template <class Class, class HeapBytes>
void def_sizeof(Class& type, HeapBytes heap_bytes) {
  using Value = typename Class::Type;
  type.def("__sizeof__", [heap_bytes](const Value& self) -> std::size_t {
    return sizeof self + heap_bytes(self);
  });
}

// The bytes that a sketch or a batch holds.
template <class Value>
std::size_t bytes_held(const Value& value) {
  if constexpr (requires { value.slots(); }) {
    return value.slots().size_bytes();
  } else if constexpr (requires { value.entries(); }) {
    return value.entries().size_bytes();
  } else {
    return to_bytes(value).size();
  }
}

// "Name(kind=fast, size=128, seed=0)", for an object that `sketch` describes.
std::string describe_as(nb::handle object, const SketchVariant& sketch);

// What a sketch's keys stand for, or else the label that it was loaded with.
template <class Sketch>
std::string label_on(const Sketch& sketch) {
  if constexpr (requires { sketch.parameters().keys; }) {
    const KeyKind keys = sketch.parameters().keys;
    if (keys.stated()) return label_of(keys);
  }
  return kept_label(&sketch);
}

// The Python object of a sketch that was loaded from `data`.
template <class Sketch>
nb::typed<nb::object, Sketch> labelled(Sketch sketch, const nb::bytes& data) {
  const nb::object object = nb::cast(std::move(sketch));
  keep_label(object, stored_label(from_python(data)));
  return nb::borrow<nb::typed<nb::object, Sketch>>(object);
}

template <class Sketch>
void load(nb::pointer_and_handle<Sketch> self, const nb::bytes& data) {
  new (self.p) Sketch(from_bytes<Sketch>(from_python(data)));
  keep_label(self.h, stored_label(from_python(data)));
}

// Declares the class of a sketch, with what all have: size, seed, empty, ==,
// and the stored format, which is also its pickle.
template <class Sketch>
nb::class_<Sketch> bind_sketch(nb::module_& module, const char* name,
                               const char* doc) {
  nb::class_<Sketch> type(module, name, doc);
  def_equality(type);
  def_sizeof(type, &bytes_held<Sketch>);
  return type.def_prop_ro("size", &Sketch::size, "The size that was asked for.")
      .def_prop_ro("seed", &Sketch::seed, "The seed of the hash functions.")
      .def_prop_ro("empty", &Sketch::empty, "Whether it holds no keys.")
      .def_prop_ro("label", &label_on<Sketch>,
                   "What the keys stand for, such as '5-word shingles', or the "
                   "label that it was stored with.")
      .def(
          "to_bytes",
          [](const Sketch& self, std::string label, bool compact) {
            if (label.empty()) label = label_on(self);
            return to_python(compact ? to_compact_bytes(self, label)
                                     : to_bytes(self, label));
          },
          "label"_a = "", "compact"_a = false,
          "The stored format, as C++ and the tabsketch program read it. A "
          "label takes the place of the sketch's own. `compact` gives a "
          "shorter form of HyperLogLog, UltraLogLog and PCSA, which release "
          "0.2 cannot read.")
      .def_static(
          "from_bytes",
          [](const nb::bytes& data) {
            return labelled(from_bytes<Sketch>(from_python(data)), data);
          },
          "data"_a, "Raises FormatError on damaged bytes or another kind.")
      .def("__getstate__",
           [](const Sketch& self) {
             return to_python(to_bytes(self, label_on(self)));
           })
      .def("__setstate__", &load<Sketch>)
      .def("__repr__", [](const Sketch& self) {
        return describe_as(nb::find(self), self);
      });
}

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_BINDING_H_
