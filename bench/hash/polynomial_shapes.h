#ifndef TABSKETCH_BENCH_HASH_POLYNOMIAL_SHAPES_H_
#define TABSKETCH_BENCH_HASH_POLYNOMIAL_SHAPES_H_

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "bench/harness/cases.h"

namespace tabsketch::bench {

// k, and the number of keys.
inline std::vector<std::pair<std::size_t, std::size_t>> polynomial_shapes() {
  std::vector<std::pair<std::size_t, std::size_t>> shapes;
  for (std::size_t k = 256; k <= 65536; k *= 2) shapes.emplace_back(k, k);
  // Short batches, and a polynomial that is padded to twice its length.
  shapes.insert(shapes.end(), {{16384, 256}, {16384, 1024}, {1025, 2048}});
  return shapes;
}

inline std::string polynomial_name(std::size_t k, std::size_t keys) {
  return sized(sized("polynomial", k), keys);
}

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_HASH_POLYNOMIAL_SHAPES_H_
