#include "tools/python/input/row_values.h"

#include <cmath>
#include <cstdint>
#include <optional>

#include "tabsketch/error.h"
#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

std::optional<DedupPriority> score_of(nb::handle value) {
  if (PyBool_Check(value.ptr()) || is_string(value)) return std::nullopt;
  if (is_one_integer(value)) {
    bool negative = false;
    const std::uint64_t bits = integer_key(value, &negative);
    if (negative) return static_cast<std::int64_t>(bits);
    return bits;
  }
  if (!class_has(value, "__float__")) return std::nullopt;
  const double number = PyFloat_AsDouble(
      owned(call_python([&] { return PyNumber_Float(value.ptr()); })).ptr());
  if (!std::isfinite(number)) return std::nullopt;
  return number;
}

}  // namespace

RowValues::RowValues(nb::handle source) {
  if (source.is_none()) return;
  iterator_ =
      owned(call_python([&] { return PyObject_GetIter(source.ptr()); }));
}

nb::object RowValues::next() {
  nb::object item =
      nb::steal(call_python([&] { return PyIter_Next(iterator_.ptr()); }));
  if (!item && PyErr_Occurred()) throw nb::python_error();
  return item;
}

nb::object RowValues::take() {
  const nb::object item = next();
  if (!item) {
    throw InvalidArgument("keep has " + std::to_string(taken_) +
                          " scores, but there are more texts");
  }
  ++taken_;
  return unwrapped(item);
}

std::vector<DedupPriority> RowValues::scores(std::size_t count) {
  std::vector<DedupPriority> scores;
  while (iterator_ && scores.size() < count) {
    const nb::object value = take();
    const std::optional<DedupPriority> score = score_of(value);
    if (!score) {
      throw InvalidArgument("the score of text " + std::to_string(taken_ - 1) +
                            " is " + nb::repr(value).c_str() +
                            ", but keep needs a finite number");
    }
    scores.push_back(*score);
  }
  return scores;
}

std::vector<std::string> RowValues::names(std::size_t count) {
  std::vector<std::string> names;
  while (iterator_ && names.size() < count) {
    names.emplace_back(Utf8(take()).bytes());
  }
  return names;
}

void RowValues::finish() {
  if (!iterator_ || !next()) return;
  throw InvalidArgument("keep has more scores than the " +
                        std::to_string(taken_) + " texts");
}

}  // namespace tabsketch::python
