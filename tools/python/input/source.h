// A column of values, whichever library holds it. Keys, sets of keys and texts
// are all read from one of these, so that each takes the same containers.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_SOURCE_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_SOURCE_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "tabsketch/column.h"
#include "tools/python/input/arrow_reader.h"
#include "tools/python/input/item.h"

namespace tabsketch::python {

// Whether this is a list or a tuple, which can be read without running any
// Python code.
inline bool is_sequence(nb::handle source) {
  return PyList_CheckExact(source.ptr()) || PyTuple_CheckExact(source.ptr());
}

// Use with the GIL held.
class Source {
 public:
  // Throws TypeError for a table: iterating over one gives its columns' names.
  explicit Source(nb::handle source);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  ~Source();

  // Null unless the values are in Arrow's format, and then to be read from it.
  ArrowReader* arrow() const { return arrow_.get(); }

  // Otherwise, the object that holds them.
  nb::handle values() const { return values_; }

  // Whether that is one str or bytes, which is iterable but no column.
  bool is_one_string() const;

  // The values in memory, if they are an array of numbers, dates or times. The
  // column is valid until the next call. Throws if the array has not one
  // dimension.
  std::optional<Column> numbers();

  // Iterates over the values. False at the end. A missing value leaves `item`
  // null. Throws TypeError with `advice` if they are not iterable.
  bool next(nb::object& item, std::string_view advice);

  // The item that next() will give, if the values and it are lists or tuples.
  nb::object next_sequence() const;

 private:
  void open_pandas();
  void open_times();
  void set_missing(nb::handle mask);
  bool get_buffer();
  Column with_missing(const Column& numbers);

  nb::object values_;
  std::unique_ptr<ArrowReader> arrow_;
  nb::object masked_;  // The mask of a masked array.
  nb::object mask_;
  std::string_view missing_;  // A byte for each row, or empty: 1 for no value.
  std::vector<std::uint8_t> validity_;
  std::vector<char> swapped_;
  nb::object iterator_;
  std::size_t row_ = 0;
  Py_buffer buffer_;
  bool holds_buffer_ = false;
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_SOURCE_H_
