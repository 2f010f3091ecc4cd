#ifndef TABSKETCH_BENCH_HARNESS_HEAP_H_
#define TABSKETCH_BENCH_HARNESS_HEAP_H_

#include <cstddef>

#include "bench/harness/cases.h"

namespace tabsketch::bench {

// The most that operator new has handed out at any time during the work, beyond
// what was in use before. The work must stay on the calling thread.
std::size_t peak_heap_bytes(const Work& work);

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_HARNESS_HEAP_H_
