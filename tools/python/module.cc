// The module: errors, stored sketches of any kind, and the choice of kernels.

#ifndef _WIN32
#include <pthread.h>
#endif

#include "tabsketch/cpu.h"
#include "tabsketch/tabsketch_c.h"
#include "tools/python/binding.h"
#include "tools/python/guarded.h"

namespace tabsketch::python {

std::string describe_as(nb::handle object, const SketchVariant& sketch) {
  std::string text = nb::str(object.type().attr("__name__")).c_str();
  const char* separator = "(";
  for (const Property& property : describe(sketch)) {
    text +=
        std::exchange(separator, ", ") + property.name + "=" + property.value;
  }
  const std::string label = label_of(key_kind_of(sketch));
  if (!label.empty()) text += ", keys=" + label;
  return text + ")";
}

namespace {

void bind_errors(nb::module_& module) {
  const nb::exception<Error> error(module, "Error", PyExc_ValueError);
  error.doc() = "The base of tabsketch's errors. The message names the cause.";
  nb::exception<InvalidArgument>(module, "InvalidArgument", error).doc() =
      "A parameter is out of range, or an array has the wrong shape.";
  nb::exception<UnlikeSketches>(module, "UnlikeSketches", error).doc() =
      "Two sketches differ in kind, parameters or seed.";
  nb::exception<FormatError>(module, "FormatError", error).doc() =
      "Stored bytes are damaged, cut short, or of a newer format version.";
  nb::exception<StorageError>(module, "StorageError",
                              nb::make_tuple(error, nb::handle(PyExc_OSError)))
      .doc() = "A temporary file cannot be made, written or read.";
}

void bind_cpu(nb::module_& module) {
  module.def("cpu_name", &cpu_name, "The processor's name and model.");
  module.def("usable_targets", &usable_targets,
             "The instruction sets that can run here, best first.");
  module.def("active_target", &active_target, "The one that calls run on.");
  module.def("strategies_of", &strategies_of, "target"_a,
             "A usable target's ways to look up tables.");
  module.def("force_variant", &force_variant, "target"_a, "strategy"_a = "",
             "Forces a target, a strategy or both, for the whole process; '' "
             "is automatic. No result changes.");
}

void bind_all(nb::module_& module) {
  // What a daemon thread holds at exit is never freed, and is no leak.
  nb::set_leak_warnings(false);
#ifndef _WIN32
  pthread_atfork(nullptr, nullptr, [] { ++fork_depth; });
#endif
  module.attr("_VERSION") = tabsketch_version();
  bind_errors(module);
  bind_cpu(module);
  bind_hashes(module);
  bind_aligned_sketches(module);
  bind_set_sketches(module);
  bind_grouped_sketches(module);
  bind_weighted(module);
  bind_text(module);
  bind_neighbor_search(module);
  bind_search(module);
  bind_index(module);
  bind_disk_index(module);
  bind_files(module);
  bind_dedup(module);
  bind_dedup_rule(module);
  module.def(
      "from_bytes",
      [](const nb::bytes& data) {
        return labelled(load_sketch(from_python(data)).sketch, data);
      },
      "data"_a,
      "A stored sketch of any kind, as to_bytes(), C++ or the tabsketch "
      "program wrote it.");
}

}  // namespace
}  // namespace tabsketch::python

NB_MODULE(_core, module) { tabsketch::python::bind_all(module); }
