// SELECT country, approx_count_distinct(visitor) FROM visits GROUP BY country,
// on two threads, over batches of columns as an engine holds them.

#include <array>
#include <cstdio>
#include <map>
#include <string>
#include <thread>
#include <vector>

#include "tabsketch/hyperloglog.h"

struct Batch {
  std::vector<std::string> countries;
  std::string visitors;                     // The names, end to end.
  std::vector<std::int32_t> offsets = {0};  // Where each begins.
  std::vector<std::uint8_t> validity;       // A bit for each: is it not NULL?
};

// Stands for a scan. Chile has 3 visitors, Ghana 10,001, and Tuvalu only NULLs.
Batch read_batch(int number) {
  Batch batch;
  batch.validity.resize(1024 / 8);
  for (int row = 0; row < 1024; ++row) {
    const int visit = number * 1024 + row;
    const int country = visit % 5 % 3;
    batch.countries.emplace_back(
        std::array{"Chile", "Ghana", "Tuvalu"}[country]);
    batch.visitors += std::to_string(visit % (country == 0 ? 3 : 10001));
    batch.offsets.push_back(static_cast<std::int32_t>(batch.visitors.size()));
    if (country != 2) batch.validity[row / 8] |= 1 << row % 8;
  }
  return batch;
}

// What one thread has seen. It numbers the countries as it meets them.
struct Partial {
  tabsketch::GroupedHyperLogLog visitors;
  std::map<std::string, std::size_t> numbers = {};

  std::size_t number_of(const std::string& country) {
    return numbers.try_emplace(country, numbers.size()).first->second;
  }

  void scan(int first_batch) {
    for (int number = first_batch; number < 200; number += 2) {
      const Batch batch = read_batch(number);
      std::vector<std::size_t> groups;
      for (const auto& name : batch.countries)
        groups.push_back(number_of(name));
      const tabsketch::Column names(batch.visitors, batch.offsets);
      visitors.add(groups, names.with_validity(batch.validity));
    }
  }
};

int main() {
  const tabsketch::HyperLogLogSketcher sketcher({.size = 4096, .seed = 42});
  Partial ours{sketcher.grouped()};
  Partial theirs{sketcher.grouped()};
  std::thread other([&] { theirs.scan(1); });
  ours.scan(0);
  other.join();

  std::vector<std::size_t> groups(theirs.numbers.size());
  for (const auto& [name, i] : theirs.numbers) groups[i] = ours.number_of(name);
  ours.visitors.merge(theirs.visitors, groups);

  const std::vector<double> counts = ours.visitors.distinct_counts();
  for (const auto& [name, i] : ours.numbers) {
    std::printf("%s %.0f\n", name.c_str(), counts[i]);
  }
}
