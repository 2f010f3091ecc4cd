// How far a family is from giving every key the same chance to be the least.

#ifndef TABSKETCH_BENCH_ACCURACY_MINWISE_H_
#define TABSKETCH_BENCH_ACCURACY_MINWISE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "bench/accuracy/families.h"
#include "bench/accuracy/statistics.h"

namespace tabsketch::accuracy {

struct MinwiseCase {
  Keys set;
  std::uint64_t query;  // Not in the set.

  // Of one trial's result under a truly random function.
  double deviation() const { return std::sqrt(set.size()); }
};

// (n + 1) Pr[the query hashes below all n keys], for each case; 1 is fair. The
// cases share a trial's function, since filling its tables is most of the work.
template <class Hash>
std::vector<Summary> minwise_bias(const std::vector<MinwiseCase>& cases,
                                  std::size_t trials) {
  Keys keys;
  for (const MinwiseCase& c : cases) {
    keys.push_back(c.query);
    keys = joined(keys, c.set);
  }
  std::vector<std::vector<double>> results(cases.size());
  for (std::uint64_t seed = 0; seed < trials; ++seed) {
    const auto hashes = hashes_of(Hash(seed), keys);
    auto query = hashes.begin();
    for (std::size_t i = 0; i < cases.size(); ++i) {
      const auto end = query + 1 + cases[i].set.size();
      const bool least =
          std::all_of(query + 1, end, [&](auto hash) { return *query < hash; });
      results[i].push_back(least ? static_cast<double>(end - query) : 0);
      query = end;
    }
  }
  std::vector<Summary> summaries;
  summaries.reserve(cases.size());
  for (const auto& result : results) summaries.emplace_back(result, 1);
  return summaries;
}

}  // namespace tabsketch::accuracy

#endif  // TABSKETCH_BENCH_ACCURACY_MINWISE_H_
