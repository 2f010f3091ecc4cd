// Distinct counts by group, from the first row to the last estimate, and what
// one counter takes to merge and to estimate. groups.py has the same table.

#include <benchmark/benchmark.h>

#include "bench/harness/cases.h"
#include "bench/harness/heap.h"
#include "tabsketch/tabsketch.h"
#include "tools/report/column_work.h"

namespace tabsketch::bench {
namespace {

constexpr std::size_t kTableRows = 10000000;

Column integer_keys() {
  static const std::vector<std::uint64_t> keys = [] {
    std::vector<std::uint64_t> all(kTableRows);
    std::ranges::generate(all, std::mt19937_64(1));
    return all;
  }();
  return keys;
}

// "user" and up to ten digits.
Column string_keys() {
  static std::string bytes;
  static std::vector<std::int32_t> offsets = {0};
  for (std::mt19937 random(1); offsets.size() <= kTableRows;) {
    bytes.append("user").append(std::to_string(random()));
    offsets.push_back(static_cast<std::int32_t>(bytes.size()));
  }
  return {bytes, offsets};
}

template <class Sketcher>
void add_grouped(std::vector<Case>& cases, const std::string& name,
                 HashFamily hash) {
  for (const auto keys : {integer_keys, string_keys}) {
    const std::string prefix =
        keys == integer_keys ? "grouped/integers/" : "grouped/strings/";
    for (const std::size_t groups : {1, 100, 100000, 1000000}) {
      const auto work = [=] {
        return counting_groups(Sketcher({.hash = hash}), keys(), groups);
      };
      cases.push_back(
          {sized(prefix + name, groups), kTableRows, work, [=] {
             return Counters{{"peak_bytes", peak_heap_bytes(work())}};
           }});
    }
  }
}

// Of a million keys, at the default size.
template <class Sketcher>
void add_counter(std::vector<Case>& cases, const std::string& name) {
  const auto full = [] {
    return Sketcher().sketch(
        std::span(random_keys<std::uint64_t>()).first(1000000));
  };
  cases.push_back({"estimate/" + name, 1, [=]() -> Work {
                     return [sketch = full()] {
                       benchmark::DoNotOptimize(distinct_count(sketch).value);
                     };
                   }});
  cases.push_back({"merge_into/" + name, 1, [=]() -> Work {
                     return [sketch = full(), other = full()]() mutable {
                       merge_into(sketch, other);
                     };
                   }});
}

const Register kGroupCases([](std::vector<Case>& cases) {
  add_grouped<HyperLogLogSketcher>(cases, "hll", HashFamily::kMixedTabulation);
  add_grouped<HyperLogLogSketcher>(cases, "hll_aes", HashFamily::kAesCmac);
  add_grouped<UltraLogLogSketcher>(cases, "ull_aes", HashFamily::kAesCmac);
  add_counter<HyperLogLogSketcher>(cases, "hyperloglog");
  add_counter<UltraLogLogSketcher>(cases, "ultraloglog");
});

}  // namespace
}  // namespace tabsketch::bench
