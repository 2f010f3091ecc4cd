#ifndef TABSKETCH_SRC_C_API_COLUMN_H_
#define TABSKETCH_SRC_C_API_COLUMN_H_

#include <string_view>
#include <vector>

#include "tabsketch/column.h"
#include "tabsketch/tabsketch_c.h"

struct tabsketch_column {
  tabsketch::Column value;
  std::vector<std::string_view> views = {};  // If `value` is a view of them.
};

#endif  // TABSKETCH_SRC_C_API_COLUMN_H_
