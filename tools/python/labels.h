// The labels of loaded sketches. A C++ sketch holds only a kind of keys, so any
// other label waits here for as long as its Python object lives. Sketches that
// have none pay nothing. Call these with the GIL held.

#ifndef TABSKETCH_TOOLS_PYTHON_LABELS_H_
#define TABSKETCH_TOOLS_PYTHON_LABELS_H_

#include <nanobind/nanobind.h>

#include <string>

namespace tabsketch::python {

void keep_label(nanobind::handle sketch, std::string label);

// Empty if none was kept.
std::string kept_label(const void* sketch);

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_LABELS_H_
