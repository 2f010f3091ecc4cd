// One Python object as an integer or as bytes.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_ITEM_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_ITEM_H_

#include <nanobind/nanobind.h>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace tabsketch::python {

namespace nb = nanobind;

// Throws a TypeError: "<advice>, not <what was given>".
[[noreturn]] void refuse(std::string_view given, std::string_view advice);
[[noreturn]] void refuse(nb::handle given, std::string_view advice);

// Whether the object's class has this attribute. No property is evaluated.
bool class_has(nb::handle object, const char* name);

// Looks at no more of the type's name than it must.
inline bool type_starts_with(nb::handle object, std::string_view start) {
  const char* name = Py_TYPE(object.ptr())->tp_name;
  for (const char letter : start) {
    if (*name++ != letter) return false;
  }
  return true;
}

// The attribute, or None if there is none.
nb::object attribute(nb::handle object, const char* name);

// The Python value of a pyarrow scalar. Any other object is its own.
nb::object unwrapped(nb::handle item);

// Whether this is one integer, and not a collection.
bool is_one_integer(nb::handle source);

// Whether this is a float of Python or NumPy.
bool is_float(nb::handle item);

inline bool is_one_number(nb::handle source) {
  return !PyList_CheckExact(source.ptr()) &&
         (is_one_integer(source) || is_float(source));
}

// Whether this is None, or pandas' NA or NaT.
bool is_missing(nb::handle item);

// The key of an int, or of anything else with __index__. Sets `*negative` if
// the number is. Throws TypeError for other types.
std::uint64_t integer_key(nb::handle number, bool* negative = nullptr);

// The same, or the key of a float.
std::uint64_t number_key(nb::handle number);

inline constexpr std::string_view kItemAdvice =
    "an item must be int, float, str or bytes";

// Throws a TypeError that says how to convert an item that has no key.
[[noreturn]] void refuse_item(nb::handle item);

inline bool is_string(nb::handle item) {
  return PyUnicode_Check(item.ptr()) || PyBytes_Check(item.ptr());
}

// Nearly all strings are ASCII, and hold their UTF-8 right after their header.
inline bool is_ascii_str(PyObject* item) {
  return PyUnicode_CheckExact(item) && PyUnicode_IS_COMPACT_ASCII(item);
}

inline std::string_view ascii_bytes(PyObject* item) {
  const auto* const header = reinterpret_cast<const PyASCIIObject*>(item);
  return {reinterpret_cast<const char*>(header + 1),
          static_cast<std::size_t>(header->length)};
}

// Sets `bytes` to those of a bytes object, or to the UTF-8 that a str keeps of
// itself. False for other types, and for a str that has no UTF-8. Runs no
// Python code.
bool borrow_bytes(PyObject* item, std::string_view& bytes);

// The bytes of a bytes object, or the UTF-8 of a str. Half a surrogate pair
// becomes U+FFFD, as it does when the program reads JSON. The str does not grow
// by a cached copy.
class Utf8 {
 public:
  // Throws TypeError for other types.
  explicit Utf8(nb::handle text);

  // May be read without the GIL, and stays valid when this object is moved.
  std::string_view bytes() const { return bytes_; }

 private:
  nb::object owner_;
  std::string_view bytes_;
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_ITEM_H_
