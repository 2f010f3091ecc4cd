// Work on strings and groups, for `tabsketch report` and the benchmarks.

#ifndef TABSKETCH_TOOLS_REPORT_COLUMN_WORK_H_
#define TABSKETCH_TOOLS_REPORT_COLUMN_WORK_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/column.h"
#include "tabsketch/grouped_sketch.h"
#include "tools/report/work.h"

namespace tabsketch::bench {

// Random strings that lie end to end, as in Arrow.
struct Strings {
  // Enough that the branch predictor cannot learn their lengths.
  static constexpr std::size_t kCount = 50000;

  Strings(std::size_t shortest, std::size_t longest) {
    std::mt19937_64 random;
    for (std::size_t i = 0; i < kCount; ++i) {
      std::size_t length = shortest + random() % (longest - shortest + 1);
      while (length-- != 0) bytes += static_cast<char>('a' + random() % 26);
      offsets.push_back(static_cast<std::int32_t>(bytes.size()));
    }
  }

  std::string_view operator[](std::size_t i) const {
    return {&bytes[offsets[i]],
            static_cast<std::size_t>(offsets[i + 1] - offsets[i])};
  }

  std::string bytes;
  std::vector<std::int32_t> offsets = {0};
};

// A call counts the distinct keys of each group, from the first row to the last
// estimate. The rows come in batches, each row in a random group.
template <class Sketcher>
Work counting_groups(Sketcher sketcher, const Column& keys,
                     std::size_t groups) {
  static constexpr std::size_t kBatchRows = 8192;
  std::vector<std::uint32_t> numbers(keys.size());
  std::mt19937_64 random(2);
  for (std::uint32_t& number : numbers) number = random() % groups;
  return [sketcher = std::move(sketcher), keys, numbers = std::move(numbers)] {
    auto counters = sketcher.grouped();
    for (std::size_t first = 0; first < keys.size(); first += kBatchRows) {
      const std::size_t count = std::min(kBatchRows, keys.size() - first);
      counters.add(Column(numbers).slice(first, count),
                   keys.slice(first, count));
    }
    keep(counters.distinct_counts());
  };
}

}  // namespace tabsketch::bench

#endif  // TABSKETCH_TOOLS_REPORT_COLUMN_WORK_H_
