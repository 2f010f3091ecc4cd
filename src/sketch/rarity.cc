#include "tabsketch/rarity.h"

#include <algorithm>

#include "src/base/count_interval.h"
#include "src/base/interval.h"
#include "src/sketch/sample.h"

namespace tabsketch {
namespace {

using Counts = std::span<const CountedHash>;

// A hash among the k smallest of both streams is among the k smallest of each
// stream that has it, so its count is whole.
std::vector<CountedHash> add_counts(Counts a, Counts b, std::size_t k) {
  std::vector<CountedHash> sum;
  sum.reserve(std::min(k, a.size() + b.size()));
  auto x = a.begin();
  auto y = b.begin();
  while (sum.size() < k && (x != a.end() || y != b.end())) {
    if (y == b.end() || (x != a.end() && x->hash < y->hash)) {
      sum.push_back(*x++);
    } else if (x == a.end() || y->hash < x->hash) {
      sum.push_back(*y++);
    } else {
      const std::uint64_t room = ~x->count;
      sum.push_back({x->hash, x->count + std::min(y->count, room)});
      ++x;
      ++y;
    }
  }
  return sum;
}

}  // namespace

template <>
struct internal::Rules<RaritySketch> : SampleRules<RaritySketch> {
  static std::uint64_t fold(const Parameters& parameters,
                            std::vector<Entry>& entries,
                            std::vector<std::uint64_t>& fresh) {
    const std::size_t k = parameters.size;
    entries = add_counts(entries, count_smallest(fresh, k), k);
    return limit_of_smallest(entries, k);
  }

  static void check(const Parameters& parameters, Counts entries) {
    check_smallest(entries, parameters.size);
    for (const CountedHash& entry : entries) {
      if (entry.count == 0) throw InvalidArgument("a hash has a count of 0");
    }
  }
};

template class BasicSketch<BottomKParameters, CountedHash>;
template class BasicSketcher<RaritySketch>;
template class BasicStream<RaritySketch>;

Estimate rarity(const RaritySketch& sketch, std::uint64_t alpha) {
  if (alpha == 0) throw InvalidArgument("alpha is 0, but must be at least 1");
  if (sketch.empty()) return internal::exactly(0);
  const Counts sample = sketch.entries();
  std::size_t hits = 0;
  for (const CountedHash& entry : sample) hits += entry.count == alpha ? 1 : 0;
  const Estimate share = internal::proportion(hits, sample.size());
  return sample.size() < sketch.size() ? internal::exactly(share.value) : share;
}

BottomKSketch bottom_k(const RaritySketch& sketch) {
  std::vector<std::uint64_t> hashes;
  hashes.reserve(sketch.entries().size());
  for (const CountedHash& entry : sketch.entries()) {
    hashes.push_back(entry.hash);
  }
  return {sketch.parameters(), std::move(hashes)};
}

RaritySketch merge(const RaritySketch& a, const RaritySketch& b) {
  return {internal::joined(a.parameters(), b.parameters()),
          add_counts(a.entries(), b.entries(), a.size())};
}

}  // namespace tabsketch
