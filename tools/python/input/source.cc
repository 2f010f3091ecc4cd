#include "tools/python/input/source.h"

#include <algorithm>
#include <array>
#include <bit>
#include <string>

#include "tabsketch/error.h"
#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

// Python's own types and NumPy's plain array need none of the questions below,
// which would cost a short call more than its work.
bool is_plain(nb::handle source) {
  if (is_sequence(source)) return true;
  const PyTypeObject* const type = Py_TYPE(source.ptr());
  const std::string_view name = type->tp_name;
  return name == "numpy.ndarray" || name == "array.array" ||
         ((type->tp_flags & Py_TPFLAGS_HEAPTYPE) == 0 &&
          name.find('.') == std::string_view::npos);
}

// Libraries are recognised by what their classes offer, so that none is
// imported, and look-alikes such as Dask's and Modin's frames are too.
bool is_table(nb::handle source) {
  if (class_has(source, "column_names")) return true;
  return class_has(source, "columns") &&
         (class_has(source, "schema") ||
          attribute(source, "ndim").equal(nb::int_(2)));
}

bool is_masked_array(nb::handle source) {
  return class_has(source, "recordmask");
}

bool is_pandas_column(nb::handle source) {
  return class_has(source, "isna") && class_has(source, "to_numpy") &&
         !class_has(source, "levels");
}

bool has_kind(nb::handle dtype, std::string_view kinds) {
  const nb::object kind = attribute(dtype, "kind");
  return is_string(kind) &&
         kinds.find(Utf8(kind).bytes()) != std::string_view::npos;
}

// The format is that of the struct module: a byte order, perhaps, and a type.
std::optional<NumberType> number_type_of(const Py_buffer& buffer) {
  using enum NumberType;
  struct Family {
    std::string_view codes;
    std::array<std::optional<NumberType>, 4> of_width;  // 1, 2, 4 and 8 bytes.
  };
  static constexpr Family kFamilies[] = {
      {"bhilqn", {kInt8, kInt16, kInt32, kInt64}},
      {"BHILQN", {kUint8, kUint16, kUint32, kUint64}},
      {"efd", {std::nullopt, kFloat16, kFloat32, kFloat64}},
      {"?", {kBool}}};
  const std::string_view format = buffer.format;
  const auto width = static_cast<std::size_t>(buffer.itemsize);
  if (format.find_first_not_of("@=<>!") + 1 != format.size() ||
      !std::has_single_bit(width) || width > 8) {
    return std::nullopt;
  }
  for (const auto& [codes, of_width] : kFamilies) {
    if (codes.find(format.back()) == std::string_view::npos) continue;
    return of_width[std::countr_zero(width)];
  }
  return std::nullopt;
}

bool is_swapped(const Py_buffer& buffer) {
  const char order = buffer.format[0];
  return std::endian::native == std::endian::little
             ? order == '>' || order == '!'
             : order == '<';
}

}  // namespace

Source::Source(nb::handle source) : values_(nb::borrow(source)) {
  if (is_plain(source)) return;
  if (class_has(source, "as_py")) {
    // A pyarrow scalar. That of a string would pass for an array of its bytes.
    values_ = class_has(source, "values") ? attribute(source, "values")
                                          : unwrapped(source);
  }
  if (is_table(values_)) {
    refuse(values_, "pass one column of the table, such as frame[\"name\"]");
  }
  if (is_masked_array(values_)) {
    if (attribute(values_, "ndim").not_equal(nb::int_(1))) return;
    masked_ = attribute(values_, "mask");
    set_missing(masked_);
    values_ = attribute(values_, "data");
  } else if (is_pandas_column(values_)) {
    open_pandas();
  } else {
    arrow_ = ArrowReader::open(values_);
  }
}

Source::~Source() {
  if (holds_buffer_) PyBuffer_Release(&buffer_);
}

// pandas offers every column as an Arrow stream, but for most of them that
// needs pyarrow, makes a copy, and fails on a mixture of int and str.
void Source::open_pandas() {
  const nb::object dtype = attribute(values_, "dtype");
  if (attribute(dtype, "storage").equal(nb::str("pyarrow"))) {
    arrow_ = ArrowReader::open(values_);
    if (arrow_) return;
  }
  const nb::object array =
      class_has(values_, "array") ? attribute(values_, "array") : values_;
  const bool is_numpy = class_has(dtype, "isnative");
  if (!is_numpy || !has_kind(dtype, "iub")) {
    set_missing(call_method(values_, "isna"));
  }
  if (class_has(array, "asi8")) {
    values_ = attribute(array, "asi8");  // Dates, times and periods.
  } else if (is_numpy && has_kind(dtype, "iubf")) {
    values_ = call_method(values_, "to_numpy");
  } else if (class_has(dtype, "numpy_dtype") && has_kind(dtype, "iubf")) {
    values_ = call_method(array, "to_numpy", attribute(dtype, "numpy_dtype"),
                          /*copy=*/false, /*na_value=*/false);
  }
}

// NumPy offers no buffer of dates or times. NaT alone differs from itself.
void Source::open_times() {
  const nb::object dtype = attribute(values_, "dtype");
  if (!class_has(dtype, "isnative") || !has_kind(dtype, "mM")) return;
  nb::object mask = call_method(values_, "__ne__", values_);
  if (masked_) mask = mask | masked_;
  set_missing(mask);
  values_ = call_method(values_, "astype", "int64");
}

void Source::set_missing(nb::handle mask) {
  if (!call_method(mask, "any").equal(nb::bool_(true))) return;
  mask_ = call_method(call_method(mask, "__array__"), "tobytes");
  borrow_bytes(mask_.ptr(), missing_);
}

bool Source::is_one_string() const {
  return is_string(values_) || PyByteArray_Check(values_.ptr());
}

bool Source::get_buffer() {
  holds_buffer_ = holds_buffer_ || PyObject_GetBuffer(values_.ptr(), &buffer_,
                                                      PyBUF_RECORDS_RO) == 0;
  if (!holds_buffer_) PyErr_Clear();
  return holds_buffer_;
}

std::optional<Column> Source::numbers() {
  if (arrow_ || !PyObject_CheckBuffer(values_.ptr()) || is_one_string()) {
    return std::nullopt;
  }
  // One of NumPy's dates or times would pass for an array of its eight bytes.
  const std::string_view name = Py_TYPE(values_.ptr())->tp_name;
  if (name == "numpy.datetime64" || name == "numpy.timedelta64")
    return std::nullopt;
  if (!get_buffer()) open_times();
  if (!get_buffer() || buffer_.ndim == 0) {
    return std::nullopt;
  }
  if (buffer_.ndim != 1) {
    throw InvalidArgument("the array has " + std::to_string(buffer_.ndim) +
                          " dimensions; pass one, or call sketch_batch()");
  }
  const std::optional<NumberType> type = number_type_of(buffer_);
  if (!type) return std::nullopt;
  const std::ptrdiff_t width = buffer_.itemsize;
  const std::ptrdiff_t size = buffer_.len / width;
  const std::ptrdiff_t stride = buffer_.strides ? buffer_.strides[0] : width;
  const auto* const first = static_cast<const char*>(buffer_.buf);
  if (!is_swapped(buffer_)) {
    return with_missing(Column(*type, first, size, stride));
  }
  swapped_.resize(buffer_.len);
  for (std::ptrdiff_t row = 0; row < size; ++row) {
    const char* const value = first + row * stride;
    std::reverse_copy(value, value + width, &swapped_[row * width]);
  }
  return with_missing(Column(*type, swapped_.data(), size));
}

Column Source::with_missing(const Column& numbers) {
  if (missing_.empty()) return numbers;
  validity_.assign((missing_.size() + 7) / 8, 0);
  for (std::size_t row = 0; row < missing_.size(); ++row) {
    validity_[row / 8] |= (missing_[row] == 0 ? 1U : 0U) << row % 8;
  }
  return numbers.with_validity(validity_);
}

nb::object Source::next_sequence() const {
  if (!is_sequence(values_)) return {};
  const std::size_t rows = PySequence_Fast_GET_SIZE(values_.ptr());
  PyObject* const* const items = PySequence_Fast_ITEMS(values_.ptr());
  if (row_ + 2 < rows) __builtin_prefetch(items[row_ + 2]);
  if (row_ + 1 < rows && is_sequence(items[row_ + 1])) {
    __builtin_prefetch(PySequence_Fast_ITEMS(items[row_ + 1]));
  }
  return row_ < rows && is_sequence(items[row_]) ? nb::borrow(items[row_])
                                                 : nb::object();
}

bool Source::next(nb::object& item, std::string_view advice) {
  if (!iterator_) {
    iterator_ =
        nb::steal(call_python([&] { return PyObject_GetIter(values_.ptr()); }));
    if (!iterator_) {
      if (!PyErr_ExceptionMatches(PyExc_TypeError)) throw nb::python_error();
      PyErr_Clear();
      refuse(values_, advice);
    }
  }
  item = nb::steal(call_python([&] { return PyIter_Next(iterator_.ptr()); }));
  if (!item) {
    if (PyErr_Occurred()) throw nb::python_error();
    return false;
  }
  if (row_ < missing_.size() && missing_[row_] != 0) item.reset();
  ++row_;
  return true;
}

}  // namespace tabsketch::python
