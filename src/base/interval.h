#ifndef TABSKETCH_SRC_BASE_INTERVAL_H_
#define TABSKETCH_SRC_BASE_INTERVAL_H_

#include <cstddef>

#include "tabsketch/estimate.h"

namespace tabsketch::internal {

// hits / trials with a 95% interval, for trials > 0 that are independent or
// sampled without replacement.
Estimate proportion(std::size_t hits, std::size_t trials);

// The same where the trials depend on each other, and are worth only so many
// independent ones: a whole number, at least 1.
Estimate proportion_worth(std::size_t hits, std::size_t trials, double worth);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_BASE_INTERVAL_H_
