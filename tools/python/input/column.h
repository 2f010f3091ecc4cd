// A column of values, whichever library holds it. Keys, sets of keys and texts
// are all read from one of these, so that each takes the same containers.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_COLUMN_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_COLUMN_H_

#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>

#include "tools/python/input/arrow_reader.h"
#include "tools/python/input/integer_run.h"
#include "tools/python/input/item.h"

namespace tabsketch::python {

// Whether this is a list or a tuple, which can be read without running any
// Python code.
inline bool is_sequence(nb::handle source) {
  return PyList_CheckExact(source.ptr()) || PyTuple_CheckExact(source.ptr());
}

// Use with the GIL held.
class Column {
 public:
  // Throws TypeError for a table: iterating over one gives its columns' names.
  explicit Column(nb::handle source);
  Column(const Column&) = delete;
  Column& operator=(const Column&) = delete;
  ~Column();

  // Null unless the values are in Arrow's format, and then to be read from it.
  ArrowReader* arrow() const { return arrow_.get(); }

  // Otherwise, the object that holds them.
  nb::handle values() const { return values_; }

  // Whether that is one str or bytes, which is iterable but no column.
  bool is_one_string() const;

  // The values as integers in memory, if they are an array of numbers. Throws
  // if that is of floats or booleans, or has not one dimension. Call it once.
  std::optional<IntegerRun> integers();

  // A byte for each row, 1 where a masked array or pandas has no value. Empty
  // if it has all of them.
  std::string_view missing() const { return missing_; }

  // Iterates over the values. False at the end. A missing value leaves `item`
  // null. Throws TypeError with `advice` if they are not iterable.
  bool next(nb::object& item, std::string_view advice);

 private:
  void open_pandas();
  void set_missing(nb::handle mask);

  nb::object values_;
  std::unique_ptr<ArrowReader> arrow_;
  nb::object mask_;
  std::string_view missing_;
  nb::object iterator_;
  std::size_t row_ = 0;
  Py_buffer buffer_;
  bool holds_buffer_ = false;
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_COLUMN_H_
