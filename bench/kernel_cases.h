#ifndef TABSKETCH_BENCH_KERNEL_CASES_H_
#define TABSKETCH_BENCH_KERNEL_CASES_H_

#include <string>

#include "tools/verify/workload.h"

namespace tabsketch::bench {

// A kernel's variants share their tables, and so their luck with the caches.
verify::Workload& workload_of(const verify::Subject& subject);

std::string case_name(const verify::Subject& subject,
                      const verify::Variant& variant);

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_KERNEL_CASES_H_
