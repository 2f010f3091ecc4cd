#include <algorithm>

#include "bench/reports.h"
#include "bench/table.h"
#include "bench/timings.h"

namespace tabsketch::bench {
namespace {

// Two groups of cases, and the least that ours must read per key.
struct Comparison {
  std::string ours;
  std::string baseline;
  int loads = 0;  // From the first-level cache.
  int lines = 0;  // From the second.
  double floor = 0;
  double target = 0;
};

// A key costs one load, and each lookup one. MinHash reads a line per character
// and 64 slots. A small set's fast sketch has no such bound per key.
std::vector<Comparison> comparisons_with_floors() {
  return {
      {"hash/simple32", "xxh3_32", 5, 0, 1.0, 2.5},
      {"hash/twisted32", "xxh3_32", 5, 0, 1.0, 2.5},
      {"hash/mixed32", "murmur3_32", 9, 0, 0.8, 1.4},
      {"hash/mixed64", "reference_mixed64", 13, 0, 1.4, 2.5},
      {"minhash32/200", "M32/200", 0, 8, 1.5, 3},
      {"minhash32/2000", "M32/2000", 0, 8, 1.5, 3},
      {"minhash32/100000", "M32/100000", 0, 8, 1.5, 3},
      {"minhash64/2000", "M64/2000", 0, 16, 1.0, 2},
      {"minhash64/100000", "M64/100000", 0, 16, 1.0, 2},
      {"fast32/20", "F32/20", 0, 0, 1.25, 2.5},
      {"fast32/200", "F32/200", 0, 0, 1.25, 2.5},
      {"fast32/2000", "F32/2000", 10, 0, 1.25, 2.5},
      {"fast32/100000", "F32/100000", 9, 0, 0.7, 1.5},
      {"fast64/20", "F64/20", 0, 0, 1.0, 2},
      {"fast64/200", "F64/200", 0, 0, 1.0, 2},
      {"fast64/2000", "F64/2000", 14, 0, 1.0, 2},
      {"fast64/100000", "F64/100000", 13, 0, 0.5, 1.0},
      {"fast64/2000", "M64/2000", 14, 0, 7, 16},
      {"hyperloglog/4000000", "H/4000000", 13, 0, 1.2, 2.5},
      {"bottom_k/4000000", "H/4000000", 13, 0, 1.2, 2.5},
      {"batch/2_threads", "batch/1_thread", 0, 0, 1.7, 1.9},
  };
}

std::vector<Comparison> other_comparisons() {
  return {
      {"hash/simple32", "xxh3_32_vectorised", 5},
      {"hash/twisted32", "xxh3_32_vectorised", 5},
      {"hash/mixed32", "murmur3_32_vectorised", 9},
      {"hash/double32", "xxh3_32", 13},
      {"hash/simple64", "xxh3_64", 9},
      {"hash/twisted64", "xxh3_64", 9},
      {"hash/mixed64", "xxh3_64", 13},
      {"hash/double64", "xxh3_64", 17},
      {"minhash32/20", "M32/20", 0, 8},
      {"minhash64/20", "M64/20", 0, 16},
      {"minhash64/200", "M64/200", 0, 16},
      {"fast64/20", "F_branch_free64/20"},
      {"fast64/200", "F_branch_free64/200"},
      {"fast64/2000", "F_branch_free64/2000", 14},
      {"fast64_small/2000", "fast64/2000", 11},
      {"minhash64_small/2000", "minhash64/2000", 0, 8},
  };
}

std::vector<Comparison> comparisons_of(Rows rows) {
  if (rows == Rows::kOthers) return other_comparisons();
  std::vector<Comparison> all = comparisons_with_floors();
  if (rows == Rows::kHeadline) {
    std::erase_if(all, [](const Comparison& row) {
      return !row.ours.starts_with("hash/") && !row.ours.ends_with("/2000") &&
             !row.ours.starts_with("hyperloglog");
    });
  }
  return all;
}

std::string verdict(const Comparison& row, double ratio) {
  if (ratio >= row.target) return "target met";
  return ratio >= row.floor ? "floor met" : "BELOW FLOOR";
}

}  // namespace

std::string report_ratios(Rows rows, int repetitions) {
  const std::vector<Comparison> comparisons = comparisons_of(rows);
  std::vector<std::string> groups = {"limit"};
  for (const Comparison& row : comparisons) {
    groups.insert(groups.end(), {row.ours, row.baseline});
  }
  const Timings times(groups, repetitions);

  Table::Cells heading = {"ours",  "ns",     "baseline", "ns",
                          "ratio", "median", "limit ns", "share"};
  const bool floors = rows != Rows::kOthers;
  if (floors) heading.insert(heading.end(), {"floor", "target", "result"});
  Table table(heading);
  for (const Comparison& row : comparisons) {
    const Timings::Time ours = times[row.ours];
    const Timings::Time baseline = times[row.baseline];
    const double ratio = baseline.best / ours.best;
    const double limit = std::max(row.loads * times["limit/load"].best,
                                  row.lines * times["limit/line"].best);
    Table::Cells cells = {
        row.ours,
        fixed(ours.best),
        row.baseline,
        fixed(baseline.best),
        fixed(ratio),
        fixed(baseline.median / ours.median),
        limit > 0 ? fixed(limit) : "",
        limit > 0 ? fixed(100 * limit / ours.best, 0) + "%" : ""};
    if (floors) {
      cells.insert(cells.end(), {fixed(row.floor), fixed(row.target, 1),
                                 verdict(row, ratio)});
    }
    table.add(cells);
  }
  return table.text();
}

}  // namespace tabsketch::bench
