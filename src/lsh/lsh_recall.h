// The chance that LSH makes two sketches candidates, when each slot agrees
// independently with probability `similarity`.

#ifndef TABSKETCH_SRC_LSH_LSH_RECALL_H_
#define TABSKETCH_SRC_LSH_LSH_RECALL_H_

#include <cstddef>
#include <vector>

#include "tabsketch/lsh_plan.h"

namespace tabsketch::internal {

// Entry L is the recall with L bands of `rows` slots, for L up to max_bands or
// as many as fit in `size` slots. Uses only the four basic operations, so that
// no maths library has a say in the choice of a plan.
std::vector<double> recall_by_bands(LshScheme scheme, std::size_t size,
                                    std::size_t rows, std::size_t max_bands,
                                    double similarity);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_LSH_LSH_RECALL_H_
