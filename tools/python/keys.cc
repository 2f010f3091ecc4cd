#include "tools/python/keys.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <string>
#include <type_traits>

#include "tabsketch/error.h"
#include "tabsketch/string_key.h"
#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

constexpr std::string_view kKeysAdvice =
    "pass an integer array, or an iterable of int, str or bytes";

// Items between two looks for a signal.
constexpr std::size_t kItemsPerPoll = 65536;

std::uint64_t key_of_item(PyObject* item, std::optional<std::uint64_t> seed) {
  if (PyUnicode_Check(item) || PyBytes_Check(item)) {
    if (!seed) refuse(item, "pass integers (string_key() makes one of a str)");
    return string_key(bytes_of(item), *seed);
  }
  return integer_key(nb::borrow(item));
}

// A list or a tuple. Its items lie all over the heap, so they are prefetched.
// An item's __index__ or a signal handler may change the list, so its length
// and address are read anew for each item.
void append_sequence(PyObject* items, std::optional<std::uint64_t> seed,
                     std::vector<std::uint64_t>& out) {
  constexpr Py_ssize_t kAhead = 16;
  const std::size_t start = out.size();
  const Py_ssize_t count = PySequence_Fast_GET_SIZE(items);
  out.resize(start + count);
  std::uint64_t* const keys = out.data() + start;
  for (Py_ssize_t i = 0; i < count; ++i) {
    if (i % kItemsPerPoll == kItemsPerPoll - 1) check_signals();
    if (PySequence_Fast_GET_SIZE(items) != count) {
      throw InvalidArgument("the list changed size while it was being read");
    }
    PyObject* const* const item = PySequence_Fast_ITEMS(items) + i;
    if (i + kAhead < count) {
      const char* const ahead = reinterpret_cast<const char*>(item[kAhead]);
      __builtin_prefetch(ahead + offsetof(PyObject, ob_type));
      __builtin_prefetch(ahead + sizeof(PyASCIIObject));
    }
    keys[i] = key_of_item(*item, seed);
  }
}

void append_items(nb::handle source, std::optional<std::uint64_t> seed,
                  std::vector<std::uint64_t>& out) {
  if (PyList_CheckExact(source.ptr()) || PyTuple_CheckExact(source.ptr())) {
    return append_sequence(source.ptr(), seed, out);
  }
  if (!nb::isinstance<nb::iterable>(source)) refuse(source, kKeysAdvice);
  for (const nb::handle item : source) {
    out.push_back(key_of_item(item.ptr(), seed));
    if (out.size() % kItemsPerPoll == 0) check_signals();
  }
}

template <class Integer>
bool has_negative(std::span<const Integer> numbers) {
  Integer all = 0;
  for (const Integer number : numbers) all |= number;
  return static_cast<std::make_signed_t<Integer>>(all) < 0;
}

}  // namespace

Keys::Keys(nb::handle source, std::optional<std::uint64_t> seed) {
  if (PyUnicode_Check(source.ptr()) || PyBytes_Check(source.ptr()) ||
      PyByteArray_Check(source.ptr())) {
    refuse(source,
           "pass an iterable of items, such as [text], text.split() or "
           "Shingler().keys(text)");
  }
  if (read_array(source)) return;
  append_items(source, seed, converted_);
  wide_ = converted_;
}

bool Keys::read_array(nb::handle source) {
  if (!PyObject_CheckBuffer(source.ptr())) return false;
  if (PyObject_GetBuffer(source.ptr(), &buffer_, PyBUF_RECORDS_RO) != 0) {
    PyErr_Clear();
    return false;
  }
  borrowed_.reset(&buffer_);
  if (buffer_.ndim == 0) refuse(source, kKeysAdvice);
  if (buffer_.ndim != 1) {
    throw InvalidArgument("the array has " + std::to_string(buffer_.ndim) +
                          " dimensions; pass one, or call sketch_batch()");
  }

  // The format is that of the struct module: a byte order, perhaps, and a type.
  const char type = std::string_view(buffer_.format).back();
  const auto among = [type](std::string_view types) {
    return types.find(type) != std::string_view::npos;
  };
  if (among("efdg?")) {
    throw nb::type_error(
        "pass an array of an integer dtype, not of floats or booleans; "
        "astype(numpy.int64) converts whole numbers");
  }
  const bool is_signed = among("bhilqn");
  if (!is_signed && !among("BHILQN")) return false;
  switch (buffer_.itemsize) {
    case 1:
      is_signed ? read_integers<std::int8_t>() : read_integers<std::uint8_t>();
      return true;
    case 2:
      is_signed ? read_integers<std::int16_t>()
                : read_integers<std::uint16_t>();
      return true;
    case 4:
      is_signed ? read_integers<std::int32_t>()
                : read_integers<std::uint32_t>();
      return true;
    case 8:
      read_integers<std::uint64_t>();
      return true;
    default:
      return false;
  }
}

template <class Integer>
void Keys::read_integers() {
  constexpr Py_ssize_t kWidth = sizeof(Integer);
  const auto* const data = static_cast<const char*>(buffer_.buf);
  const Py_ssize_t count = buffer_.len / kWidth;
  const Py_ssize_t stride = buffer_.strides ? buffer_.strides[0] : kWidth;
  const char order = buffer_.format[0];
  const bool swapped = std::endian::native == std::endian::little
                           ? order == '>' || order == '!'
                           : order == '<';

  if (!swapped && stride == kWidth &&
      reinterpret_cast<std::uintptr_t>(data) % kWidth == 0) {
    if constexpr (kWidth == 8) {
      wide_ = std::span(static_cast<const std::uint64_t*>(buffer_.buf), count);
      return;
    } else if constexpr (kWidth == 4) {
      const std::span keys(static_cast<const std::uint32_t*>(buffer_.buf),
                           count);
      if (std::is_unsigned_v<Integer> || !has_negative(keys)) {
        narrow_ = keys;
        return;
      }
    }
  }

  const Released scope(count >= kLongCallItems);
  converted_.resize(count);
  for (Py_ssize_t i = 0; i < count; ++i) {
    std::array<char, kWidth> bytes;
    std::memcpy(bytes.data(), data + i * stride, kWidth);
    if (swapped) std::reverse(bytes.begin(), bytes.end());
    // NOLINTNEXTLINE(bugprone-signed-char-misuse): an int8 keeps its sign.
    converted_[i] = static_cast<std::uint64_t>(std::bit_cast<Integer>(bytes));
  }
  wide_ = converted_;
}

void Keys::append(nb::handle source, std::optional<std::uint64_t> seed,
                  std::vector<std::uint64_t>& out) {
  if (!PyUnicode_Check(source.ptr()) && !PyObject_CheckBuffer(source.ptr())) {
    return append_items(source, seed, out);
  }
  Keys(source, seed).visit([&out](auto keys) {
    out.insert(out.end(), keys.begin(), keys.end());
  });
}

bool is_one_key(nb::handle source) {
  return PyIndex_Check(source.ptr()) && !PySequence_Check(source.ptr());
}

std::uint64_t integer_key(nb::handle number) {
  if (!PyLong_Check(number.ptr())) {
    if (!is_one_key(number))
      refuse(number, "an item must be int, str or bytes");
    const nb::object index = nb::steal(PyNumber_Index(number.ptr()));
    if (!index) throw nb::python_error();
    return integer_key(index);
  }
  int overflow = 0;
  const std::int64_t key =
      PyLong_AsLongLongAndOverflow(number.ptr(), &overflow);
  if (overflow == 0) return key;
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

std::vector<std::uint64_t> integers(nb::handle source) {
  std::vector<std::uint64_t> numbers;
  Keys::append(source, std::nullopt, numbers);
  return numbers;
}

std::string_view bytes_of(nb::handle text) {
  PyObject* const object = text.ptr();
  if (PyBytes_Check(object)) {
    return {PyBytes_AS_STRING(object),
            static_cast<std::size_t>(PyBytes_GET_SIZE(object))};
  }
  if (!PyUnicode_Check(object)) refuse(text, "pass a str or bytes");
  if (PyUnicode_IS_COMPACT_ASCII(object)) {
    return {static_cast<const char*>(PyUnicode_DATA(object)),
            static_cast<std::size_t>(PyUnicode_GET_LENGTH(object))};
  }
  Py_ssize_t length = 0;
  const char* const data = PyUnicode_AsUTF8AndSize(object, &length);
  if (data == nullptr) throw nb::python_error();
  return {data, static_cast<std::size_t>(length)};
}

void refuse(nb::handle given, std::string_view advice) {
  const std::string message =
      std::string(advice) + ", not " + Py_TYPE(given.ptr())->tp_name;
  throw nb::type_error(message.c_str());
}

}  // namespace tabsketch::python
