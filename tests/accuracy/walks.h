// Walks on graphs of different shapes, and their exact entropy.

#ifndef TABSKETCH_TESTS_ACCURACY_WALKS_H_
#define TABSKETCH_TESTS_ACCURACY_WALKS_H_

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>

#include "bench/accuracy/key_sets.h"

namespace tabsketch::accuracy {

inline std::map<std::string, Keys> walks() {
  Keys star;
  for (std::uint64_t leaf = 1; leaf <= 400; ++leaf) {
    star.insert(star.end(), {0, leaf});
  }
  Keys path_with_a_hub = interval(1, 3000);
  for (std::uint64_t leaf = 1; leaf <= 30; ++leaf) {
    path_with_a_hub.insert(path_with_a_hub.end(), {0, leaf * 9});
  }
  return {{"star", star},
          {"path with a hub", path_with_a_hub},
          {"dense", random_keys(3000, 1, 6)},
          {"sparse", random_keys(3000, 1, 9)}};
}

inline double true_entropy(const Keys& walk) {
  std::map<std::uint64_t, std::set<std::uint64_t>> neighbours;
  for (std::size_t i = 1; i < walk.size(); ++i) {
    neighbours[walk[i - 1]].insert(walk[i]);
    neighbours[walk[i]].insert(walk[i - 1]);
  }
  double weighted = 0;
  double degrees = 0;
  for (const auto& [vertex, others] : neighbours) {
    const auto degree = static_cast<double>(others.size());
    weighted += degree * std::log2(degree);
    degrees += degree;
  }
  return weighted / degrees;
}

}  // namespace tabsketch::accuracy

#endif  // TABSKETCH_TESTS_ACCURACY_WALKS_H_
