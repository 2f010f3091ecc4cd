#include "tools/python/input/item.h"

#include <algorithm>
#include <array>
#include <string>

#include "tabsketch/column.h"
#include "tabsketch/error.h"
#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

// No one form of these values is the right one, and a sketch would keep the
// choice for good. So the caller makes it.
std::string_view how_to_convert(nb::handle item) {
  struct Conversion {
    const char* mark;  // An attribute that tells the type.
    std::string_view advice;
  };
  static constexpr std::array<Conversion, 6> kConversions = {{
      {"urn", "pass str(item) or item.bytes for a UUID"},
      {"isoformat",
       "pass item.isoformat() for a date or a time, or a typed array"},
      {"as_integer_ratio", "pass int(item), float(item) or str(item)"},
      {"__fspath__", "pass str(item) for a path"},
      {"astype", "convert it with astype(str) or astype(numpy.int64)"},
      {"__iter__",
       "row_keys() joins several columns, and sketch_batch() takes many sets"},
  }};
  for (const Conversion& conversion : kConversions) {
    if (class_has(item, conversion.mark)) return conversion.advice;
  }
  return "pass str(item), if that tells the items apart";
}

// Unlike Python's, it has no __index__.
bool is_numpy_bool(nb::handle item) {
  return type_starts_with(item, "numpy.bool");
}

bool has_surrogate(PyObject* text) {
  const auto among = [text](const auto* first) {
    return std::any_of(first, first + PyUnicode_GET_LENGTH(text),
                       [](Py_UCS4 unit) { return unit >> 11 == 0xD800 >> 11; });
  };
  if (PyUnicode_KIND(text) == PyUnicode_1BYTE_KIND) return false;
  return PyUnicode_KIND(text) == PyUnicode_2BYTE_KIND
             ? among(PyUnicode_2BYTE_DATA(text))
             : among(PyUnicode_4BYTE_DATA(text));
}

nb::object encoded(nb::handle text) {
  PyObject* const bytes = PyUnicode_AsUTF8String(text.ptr());
  if (bytes != nullptr || !PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) {
    return owned(bytes);
  }
  PyErr_Clear();
  // By way of UTF-16, two halves that belong together become one character.
  const nb::object units =
      call_method(text, "encode", "utf-16", "surrogatepass");
  return encoded(call_method(units, "decode", "utf-16", "replace"));
}

}  // namespace

void refuse(std::string_view given, std::string_view advice) {
  throw nb::type_error(
      std::string(advice).append(", not ").append(given).c_str());
}

void refuse(nb::handle given, std::string_view advice) {
  refuse(std::string_view(Py_TYPE(given.ptr())->tp_name), advice);
}

bool class_has(nb::handle object, const char* name) {
  return nb::hasattr(object.type(), name);
}

nb::object attribute(nb::handle object, const char* name) {
  PyObject* const value =
      call_python([&] { return PyObject_GetAttrString(object.ptr(), name); });
  if (value != nullptr || !PyErr_ExceptionMatches(PyExc_AttributeError)) {
    return owned(value);
  }
  PyErr_Clear();
  return nb::none();
}

nb::object unwrapped(nb::handle item) {
  return class_has(item, "as_py") ? call_method(item, "as_py")
                                  : nb::borrow(item);
}

void refuse_item(nb::handle item) {
  refuse(std::string(Py_TYPE(item.ptr())->tp_name)
             .append("; ")
             .append(how_to_convert(item)),
         kItemAdvice);
}

bool is_one_integer(nb::handle source) {
  PyObject* const object = source.ptr();
  return PyLong_Check(object) ||
         (PyIndex_Check(object) && !PySequence_Check(object)) ||
         is_numpy_bool(source);
}

bool is_float(nb::handle item) {
  return PyFloat_Check(item.ptr()) || type_starts_with(item, "numpy.float32") ||
         type_starts_with(item, "numpy.float16");
}

bool is_missing(nb::handle item) {
  const std::string_view type = Py_TYPE(item.ptr())->tp_name;
  return item.is_none() || type.ends_with("NAType") ||
         type.ends_with("NaTType");
}

std::uint64_t number_key(nb::handle number) {
  return is_float(number) ? float_key(PyFloat_AsDouble(number.ptr()))
                          : integer_key(number);
}

std::uint64_t integer_key(nb::handle number, bool* negative) {
  if (!PyLong_Check(number.ptr())) {
    if (is_numpy_bool(number)) return PyObject_IsTrue(number.ptr());
    if (!is_one_integer(number)) refuse(number, "pass an int");
    return integer_key(
        owned(call_python([&] { return PyNumber_Index(number.ptr()); })),
        negative);
  }
  int overflow = 0;
  const std::int64_t key =
      PyLong_AsLongLongAndOverflow(number.ptr(), &overflow);
  if (overflow == 0) {
    if (negative != nullptr) *negative |= key < 0;
    return key;
  }
  // Unlike its long long twin, this call does not go through an array of bytes.
  const std::uint64_t large = sizeof(unsigned long) == sizeof large
                                  ? PyLong_AsUnsignedLong(number.ptr())
                                  : PyLong_AsUnsignedLongLong(number.ptr());
  if (large == UINT64_MAX && PyErr_Occurred()) {
    PyErr_Clear();
    throw InvalidArgument(
        "an integer does not fit in 64 bits; pass its digits as a str");
  }
  return large;
}

bool borrow_bytes(PyObject* item, std::string_view& bytes) {
  if (PyBytes_Check(item)) {
    bytes = {PyBytes_AS_STRING(item),
             static_cast<std::size_t>(PyBytes_GET_SIZE(item))};
    return true;
  }
  if (!PyUnicode_Check(item) || !PyUnicode_IS_COMPACT(item) ||
      has_surrogate(item)) {
    return false;
  }
  Py_ssize_t length = 0;
  const char* const data = PyUnicode_AsUTF8AndSize(item, &length);
  if (data == nullptr) throw nb::python_error();
  bytes = {data, static_cast<std::size_t>(length)};
  return true;
}

Utf8::Utf8(nb::handle text)
    : owner_(is_string(text) ? nb::borrow(text) : unwrapped(text)) {
  if (!is_string(owner_)) refuse(owner_, "pass a str or bytes");
  if (PyUnicode_Check(owner_.ptr()) && !is_ascii_str(owner_.ptr())) {
    owner_ = encoded(owner_);
  }
  borrow_bytes(owner_.ptr(), bytes_);
}

}  // namespace tabsketch::python
