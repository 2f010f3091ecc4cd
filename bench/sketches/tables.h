// The tables that tabsketch_bench_sketches can print.

#ifndef TABSKETCH_BENCH_SKETCHES_TABLES_H_
#define TABSKETCH_BENCH_SKETCHES_TABLES_H_

namespace tabsketch::bench {

// Each sketch and arithmetic family beside its baseline.
void print_sketch_speeds();

// Multipoint evaluation beside Horner's rule, as the polynomial grows.
void print_multipoint_growth();

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_SKETCHES_TABLES_H_
