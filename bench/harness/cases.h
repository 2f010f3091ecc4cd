// Named pieces of work, each of which becomes a Google Benchmark. Any file
// named *_cases.cc adds some, and the reports.py beside it makes the tables.

#ifndef TABSKETCH_BENCH_HARNESS_CASES_H_
#define TABSKETCH_BENCH_HARNESS_CASES_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <random>
#include <span>
#include <string>
#include <vector>

namespace tabsketch::bench {

using Work = std::function<void()>;
using Counters = std::map<std::string, double>;

struct Case {
  std::string name;
  // What one call of the work counts as: keys, usually.
  std::size_t items;
  // Runs once, untimed, and only if the case is selected. A case without it is
  // not timed.
  std::function<Work()> prepare;
  // Figures that are counted and not timed. Runs once, after any first call.
  std::function<Counters()> count = {};
};

// The case `name`/`size`.
inline std::string sized(const std::string& name, std::size_t size) {
  return name + "/" + std::to_string(size);
}

// At namespace scope, has all_cases() call a function that adds a file's cases.
struct Register {
  using AddCases = void (*)(std::vector<Case>&);

  explicit Register(AddCases add) { all().push_back(add); }

  static std::vector<AddCases>& all() {
    static std::vector<AddCases> functions;
    return functions;
  }
};

// The cases of the active target.
inline std::vector<Case> all_cases() {
  std::vector<Case> cases;
  for (const auto add : Register::all()) add(cases);
  return cases;
}

// The same 2^22 random keys for every case.
template <class Key>
const std::vector<Key>& random_keys() {
  static const std::vector<Key> keys = [] {
    std::mt19937_64 generator;
    std::vector<Key> all(std::size_t{1} << 22);
    for (Key& key : all) key = static_cast<Key>(generator());
    return all;
  }();
  return keys;
}

template <class Key>
std::string bits_of() {
  return std::to_string(8 * sizeof(Key));
}

// Sets of `size` keys each, one after another. There are enough different ones
// that the branch predictor cannot learn them.
template <class Key>
class Sets {
 public:
  explicit Sets(std::size_t size,
                const std::vector<Key>& keys = random_keys<Key>())
      : keys_(keys.data()),
        size_(size),
        end_(std::max<std::size_t>(size, 32768)) {}

  std::span<const Key> next() {
    if (start_ + size_ > end_) start_ = 0;
    start_ += size_;
    return {keys_ + start_ - size_, size_};
  }

 private:
  const Key* keys_;
  std::size_t size_;
  std::size_t end_;
  std::size_t start_ = 0;
};

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_HARNESS_CASES_H_
