// The names of files and documents, which need not be valid UTF-8.

#ifndef TABSKETCH_TOOLS_PYTHON_NAMES_H_
#define TABSKETCH_TOOLS_PYTHON_NAMES_H_

#include <string>
#include <string_view>

#include "tabsketch/disk_index.h"
#include "tools/python/binding.h"

namespace tabsketch::python {

inline bool is_path_like(nb::handle object) {
  return nb::hasattr(object.type(), "__fspath__");
}

inline bool is_path(nb::handle object) {
  return nb::isinstance<nb::str>(object) || nb::isinstance<nb::bytes>(object) ||
         is_path_like(object);
}

// As os.fsencode(), and a zero byte is an error.
inline std::string path_of(nb::handle object) {
  PyObject* bytes = nullptr;
  if (PyUnicode_FSConverter(object.ptr(), static_cast<void*>(&bytes)) == 0) {
    throw nb::python_error();
  }
  return nb::steal<nb::bytes>(bytes).c_str();
}

// As os.fsdecode().
inline nb::str decoded(std::string_view bytes) {
  return nb::borrow<nb::str>(owned(PyUnicode_DecodeFSDefaultAndSize(
      bytes.data(), static_cast<Py_ssize_t>(bytes.size()))));
}

// An id that was a number in JSON stays one.
inline nb::object to_python(const DocumentName& name) {
  nb::object text = decoded(name.text);
  if (!name.is_number) return text;
  if (name.text.find_first_of(".eE") == std::string::npos) {
    return nb::int_(text);
  }
  return nb::float_(text);
}

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_NAMES_H_
