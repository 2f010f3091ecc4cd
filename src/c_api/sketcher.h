#ifndef TABSKETCH_SRC_C_API_SKETCHER_H_
#define TABSKETCH_SRC_C_API_SKETCHER_H_

#include "src/store/kinds.h"
#include "tabsketch/tabsketch_c.h"

struct tabsketch_sketcher {
  tabsketch::internal::AnySketcher value;
};

#endif  // TABSKETCH_SRC_C_API_SKETCHER_H_
