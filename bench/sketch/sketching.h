#ifndef TABSKETCH_BENCH_SKETCH_SKETCHING_H_
#define TABSKETCH_BENCH_SKETCH_SKETCHING_H_

#include "bench/harness/cases.h"

namespace tabsketch::bench {

// Adds the case name/COUNT: sketches of `count` 64-bit keys, timed per key.
template <class Sketcher>
void add_sketching(std::vector<Case>& cases, const std::string& name,
                   std::size_t count,
                   const typename Sketcher::Parameters& parameters = {}) {
  cases.push_back({sized(name, count), count,
                   [=] { return sketching(Sketcher(parameters), count); }});
}

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_SKETCH_SKETCHING_H_
