// What comes with each of many texts: a score, or a name.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_ROW_VALUES_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_ROW_VALUES_H_

#include <cstddef>
#include <string>
#include <vector>

#include "tabsketch/dedup_engine.h"
#include "tools/python/input/item.h"

namespace tabsketch::python {

// An iterable with a value for each text, or None, which gives no values. Use
// with the GIL held.
class RowValues {
 public:
  explicit RowValues(nb::handle source);

  // The next `count`. Throws InvalidArgument if there are fewer, or if a score
  // is missing or is no finite number.
  std::vector<DedupPriority> scores(std::size_t count);
  std::vector<std::string> names(std::size_t count);

  // Throws InvalidArgument if any are left.
  void finish();

 private:
  nb::object next();  // Null at the end.
  nb::object take();

  nb::object iterator_;
  std::size_t taken_ = 0;
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_ROW_VALUES_H_
