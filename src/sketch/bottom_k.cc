#include "tabsketch/bottom_k.h"

#include <algorithm>

#include "src/base/count_interval.h"
#include "src/base/interval.h"
#include "src/sketch/sample.h"

namespace tabsketch {
namespace {

using Hashes = std::span<const std::uint64_t>;

// Of two increasing lists. The steps have no branch, since which list is next
// is a coin toss.
std::vector<std::uint64_t> smallest_of_union(Hashes a, Hashes b,
                                             std::size_t k) {
  std::vector<std::uint64_t> out(std::min(k, a.size() + b.size()));
  std::size_t i = 0;
  std::size_t j = 0;
  std::size_t count = 0;
  while (count < out.size() && i < a.size() && j < b.size()) {
    const std::uint64_t x = a[i];
    const std::uint64_t y = b[j];
    out[count++] = std::min(x, y);
    i += static_cast<std::size_t>(x <= y);
    j += static_cast<std::size_t>(y <= x);
  }
  const Hashes rest = i < a.size() ? a.subspan(i) : b.subspan(j);
  const std::size_t more = std::min(rest.size(), out.size() - count);
  std::copy_n(rest.begin(), more, out.begin() + count);
  out.resize(count + more);
  return out;
}

// How many of the union's k smallest are in both increasing lists.
std::size_t count_common(Hashes a, Hashes b, std::size_t k) {
  std::size_t i = 0;
  std::size_t j = 0;
  std::size_t steps = 0;
  for (; steps < k && i < a.size() && j < b.size(); ++steps) {
    const std::uint64_t x = a[i];
    const std::uint64_t y = b[j];
    i += static_cast<std::size_t>(x <= y);
    j += static_cast<std::size_t>(y <= x);
  }
  return i + j - steps;
}

bool is_full(const BottomKSketch& sketch) {
  return sketch.entries().size() == sketch.size();
}

// Both sketches know every hash of their set up to the lower of their largest.
struct SharedRange {
  SharedRange(const BottomKSketch& a, const BottomKSketch& b)
      : whole(!is_full(a) && !is_full(b)) {
    internal::check_alike(a.parameters(), b.parameters());
    for (const BottomKSketch* sketch : {&a, &b}) {
      if (is_full(*sketch)) end = std::min(end, sketch->entries().back());
    }
  }

  Hashes through_end(Hashes hashes) const {
    return {hashes.begin(),
            std::upper_bound(hashes.begin(), hashes.end(), end)};
  }

  // Leaving out the hash that set the end makes scaled counts unbiased.
  Hashes before_end(Hashes hashes) const {
    if (whole) return hashes;
    return {hashes.begin(),
            std::lower_bound(hashes.begin(), hashes.end(), end)};
  }

  // The size of a set that has this many hashes before the end.
  Estimate scale(std::size_t count) const {
    if (whole) return internal::exactly(count);
    const double share = internal::share_up_to(end);
    const auto hits = static_cast<double>(count);
    return internal::count_between(
        hits / share, internal::gamma_quantile(hits, -internal::kZ95) / share,
        internal::gamma_quantile(hits + 1, internal::kZ95) / share, count);
  }

  bool whole;
  std::uint64_t end = internal::kNoLimit;
};

Estimate share_of(std::size_t hits, std::size_t trials, bool exact) {
  const Estimate share = internal::proportion(hits, trials);
  return exact ? internal::exactly(share.value) : share;
}

}  // namespace

template <>
struct internal::Rules<BottomKSketch> : SampleRules<BottomKSketch> {
  static std::uint64_t fold(const Parameters& parameters,
                            std::vector<Entry>& entries,
                            std::vector<std::uint64_t>& fresh) {
    sort_hashes(fresh);
    fresh.erase(std::unique(fresh.begin(), fresh.end()), fresh.end());
    entries = smallest_of_union(entries, fresh, parameters.size);
    return limit_of_smallest(entries, parameters.size);
  }

  static void check(const Parameters& parameters, Hashes entries) {
    check_smallest(entries, parameters.size);
  }
};

template class BasicSketch<BottomKParameters, std::uint64_t>;
template class BasicSketcher<BottomKSketch>;
template class BasicStream<BottomKSketch>;

Estimate distinct_count(const BottomKSketch& sketch) {
  return internal::count_from_smallest(sketch.entries(), sketch.size());
}

Estimate jaccard(const BottomKSketch& a, const BottomKSketch& b) {
  internal::check_alike(a.parameters(), b.parameters());
  if (a.empty() || b.empty()) return internal::exactly(a.empty() == b.empty());
  const std::size_t k = a.size();
  const std::size_t both = count_common(a.entries(), b.entries(), k);
  const std::size_t either = a.entries().size() + b.entries().size() - both;
  return share_of(both, std::min(either, k), either < k);
}

Estimate containment(const BottomKSketch& a, const BottomKSketch& b) {
  const SharedRange range(a, b);
  if (a.empty() || b.empty()) return internal::exactly(a.empty());
  const Hashes sample = range.through_end(a.entries());
  if (sample.empty()) return {0, 0, 1};
  return share_of(count_common(sample, b.entries(), 2 * a.size()),
                  sample.size(),
                  !is_full(a) && sample.size() == a.entries().size());
}

Estimate intersection_size(const BottomKSketch& a, const BottomKSketch& b) {
  const SharedRange range(a, b);
  if (a.empty() || b.empty()) return internal::exactly(0);
  return range.scale(
      count_common(range.before_end(a.entries()), b.entries(), 2 * a.size()));
}

Estimate difference_size(const BottomKSketch& a, const BottomKSketch& b) {
  const SharedRange range(a, b);
  if (a.empty()) return internal::exactly(0);
  const Hashes sample = range.before_end(a.entries());
  return range.scale(sample.size() -
                     count_common(sample, b.entries(), 2 * a.size()));
}

BottomKSketch merge(const BottomKSketch& a, const BottomKSketch& b) {
  return {internal::joined(a.parameters(), b.parameters()),
          smallest_of_union(a.entries(), b.entries(), a.size())};
}

}  // namespace tabsketch
