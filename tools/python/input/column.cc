#include "tools/python/input/column.h"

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

}  // namespace

Column::Column(nb::handle source) : values_(nb::borrow(source)) {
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
    set_missing(attribute(values_, "mask"));
    values_ = attribute(values_, "data");
  } else if (is_pandas_column(values_)) {
    open_pandas();
  } else {
    arrow_ = ArrowReader::open(values_);
  }
}

Column::~Column() {
  if (holds_buffer_) PyBuffer_Release(&buffer_);
}

// pandas offers every column as an Arrow stream, but for most of them that
// needs pyarrow, makes a copy, and fails on a mixture of int and str.
void Column::open_pandas() {
  const nb::object dtype = attribute(values_, "dtype");
  if (attribute(dtype, "storage").equal(nb::str("pyarrow"))) {
    arrow_ = ArrowReader::open(values_);
    if (arrow_) return;
  }
  const nb::object kind = attribute(dtype, "kind");
  if (class_has(dtype, "isnative") &&
      (kind.equal(nb::str("i")) || kind.equal(nb::str("u")))) {
    values_ = call_method(values_, "to_numpy");
  } else {
    set_missing(call_method(values_, "isna"));
  }
}

void Column::set_missing(nb::handle mask) {
  if (!call_method(mask, "any").equal(nb::bool_(true))) return;
  mask_ = call_method(call_method(mask, "__array__"), "tobytes");
  borrow_bytes(mask_.ptr(), missing_);
}

bool Column::is_one_string() const {
  return is_string(values_) || PyByteArray_Check(values_.ptr());
}

std::optional<IntegerRun> Column::integers() {
  if (arrow_ || !PyObject_CheckBuffer(values_.ptr()) || is_one_string()) {
    return std::nullopt;
  }
  if (PyObject_GetBuffer(values_.ptr(), &buffer_, PyBUF_RECORDS_RO) != 0) {
    PyErr_Clear();
    return std::nullopt;
  }
  holds_buffer_ = true;
  if (buffer_.ndim == 0) return std::nullopt;
  if (buffer_.ndim != 1) {
    throw InvalidArgument("the array has " + std::to_string(buffer_.ndim) +
                          " dimensions; pass one, or call sketch_batch()");
  }

  // The format is that of the struct module: a byte order, perhaps, and a type.
  const std::string_view format = buffer_.format;
  const auto among = [type = format.back()](std::string_view types) {
    return types.find(type) != std::string_view::npos;
  };
  const bool is_signed = among("bhilqn");
  if (!is_signed && !among("BHILQN")) {
    if (!among("efdg?")) return std::nullopt;
    throw nb::type_error(
        "pass an array of an integer dtype, not of floats or booleans; "
        "astype(numpy.int64) converts whole numbers");
  }
  const auto width = static_cast<std::size_t>(buffer_.itemsize);
  if (!std::has_single_bit(width) || width > 8) return std::nullopt;
  return IntegerRun{
      .data = static_cast<const char*>(buffer_.buf),
      .size = static_cast<std::size_t>(buffer_.len) >> std::countr_zero(width),
      .stride = buffer_.strides ? buffer_.strides[0] : buffer_.itemsize,
      .width = width,
      .is_signed = is_signed,
      .swapped = std::endian::native == std::endian::little
                     ? format[0] == '>' || format[0] == '!'
                     : format[0] == '<'};
}

bool Column::next(nb::object& item, std::string_view advice) {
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
