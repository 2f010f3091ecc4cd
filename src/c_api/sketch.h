#ifndef TABSKETCH_SRC_C_API_SKETCH_H_
#define TABSKETCH_SRC_C_API_SKETCH_H_

#include <string>

#include "tabsketch/stored.h"

struct tabsketch_sketch {
  tabsketch::SketchVariant value;
  std::string label = {};  // That of the bytes which it came from.
};

#endif  // TABSKETCH_SRC_C_API_SKETCH_H_
