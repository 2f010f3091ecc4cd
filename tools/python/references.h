// tabsketch.Reference, as tabsketch._dedup.references() completes it.

#ifndef TABSKETCH_TOOLS_PYTHON_REFERENCES_H_
#define TABSKETCH_TOOLS_PYTHON_REFERENCES_H_

#include <string>
#include <vector>

#include "tabsketch/corpus/dedup_job.h"
#include "tools/python/names.h"

namespace tabsketch::python {

using AnyList = nb::typed<nb::list, nb::any>;

inline corpus::Reference reference_of(nb::handle given) {
  corpus::Reference reference = {
      .path = path_of(given.attr("path")),
      .fields = nb::cast<std::vector<std::string>>(given.attr("field"))};
  if (const nb::object input = given.attr("input"); !input.is_none()) {
    reference.input = corpus::input_form_named(nb::str(input).c_str());
  }
  return reference;
}

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_REFERENCES_H_
