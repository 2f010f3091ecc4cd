// Returns the library's plain structs as the named tuples of _types.py.

#ifndef TABSKETCH_TOOLS_PYTHON_RECORDS_H_
#define TABSKETCH_TOOLS_PYTHON_RECORDS_H_

#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include "tabsketch/bloom_filter.h"
#include "tabsketch/estimate.h"
#include "tabsketch/lsh.h"

namespace tabsketch::python {

// tuple.__new__(type, fields), which skips the named tuple's Python code.
// `type` caches the class called `name`. Null, with the error set, on failure.
template <class... Fields>
nanobind::handle make_record(PyObject*& type, const char* name,
                             const Fields&... fields) noexcept {
  try {
    if (type == nullptr) {
      nanobind::object found =
          nanobind::module_::import_("tabsketch._types").attr(name);
      type = found.release().ptr();
    }
    const nanobind::tuple arguments =
        nanobind::make_tuple(nanobind::make_tuple(fields...));
    return PyTuple_Type.tp_new(reinterpret_cast<PyTypeObject*>(type),
                               arguments.ptr(), nullptr);
  } catch (nanobind::python_error& error) {
    error.restore();
  } catch (...) {
    PyErr_NoMemory();
  }
  return {};
}

}  // namespace tabsketch::python

// The arguments after the name are the fields of `record`, in order.
#define TABSKETCH_RECORD(Record, ...)                                          \
  template <>                                                                  \
  struct nanobind::detail::type_caster<tabsketch::Record> {                    \
    NB_TYPE_CASTER(tabsketch::Record, const_name("tabsketch._types." #Record)) \
    static handle from_cpp(const Value& record, rv_policy,                     \
                           cleanup_list*) noexcept {                           \
      static PyObject* type = nullptr;                                         \
      return tabsketch::python::make_record(type, #Record, __VA_ARGS__);       \
    }                                                                          \
  }

TABSKETCH_RECORD(Estimate, record.value, record.low, record.high);
TABSKETCH_RECORD(Match, record.id, record.jaccard);
TABSKETCH_RECORD(SimilarPair, record.a, record.b, record.jaccard);
TABSKETCH_RECORD(BloomListing, record.inserted, record.erased, record.complete);

#undef TABSKETCH_RECORD

#endif  // TABSKETCH_TOOLS_PYTHON_RECORDS_H_
