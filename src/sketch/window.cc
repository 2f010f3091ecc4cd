#include "tabsketch/window.h"

#include <algorithm>
#include <iterator>
#include <map>

#include "src/sketch/sample.h"
#include "tabsketch/rarity.h"

namespace tabsketch {
namespace {

// Procedure 1. Arrivals come newest first. One is dropped if k smaller hashes
// came after it: any window that holds it holds them. It is also dropped if its
// own hash came again more than max_alpha times.
class ArrivalSieve {
 public:
  explicit ArrivalSieve(const WindowParameters& parameters)
      : parameters_(parameters) {}

  void offer(const Arrival& arrival) {
    if (arrival.hash > limit_ || arrival.age >= parameters_.window) return;
    if (later_[arrival.hash]++ <= parameters_.max_alpha) {
      kept_.push_back(arrival);
    }
    if (later_.size() > parameters_.size) later_.erase(std::prev(later_.end()));
    if (later_.size() == parameters_.size) limit_ = later_.rbegin()->first;
  }

  const std::vector<Arrival>& kept() const { return kept_; }

 private:
  WindowParameters parameters_;
  // The k smallest hashes so far, and how often each came.
  std::map<std::uint64_t, std::uint64_t> later_;
  std::uint64_t limit_ = internal::kNoLimit;
  std::vector<Arrival> kept_;
};

// Counts are right up to max_alpha, and larger ones read as max_alpha + 1.
RaritySketch window_counts(const WindowSketch& sketch) {
  std::vector<std::uint64_t> hashes;
  hashes.reserve(sketch.entries().size());
  for (const Arrival& entry : sketch.entries()) hashes.push_back(entry.hash);
  const WindowParameters& p = sketch.parameters();
  return {{p.size, p.seed, p.hash, p.degree, p.keys},
          internal::count_smallest(hashes, p.size)};
}

}  // namespace

template <>
struct internal::Rules<WindowSketch> : SampleRules<WindowSketch> {
  // A fold costs a tree operation per entry, but little per fresh hash.
  static constexpr std::size_t kBufferFactor = 4;

  static std::uint64_t fold(const Parameters& parameters,
                            std::vector<Entry>& entries,
                            const std::vector<std::uint64_t>& fresh) {
    ArrivalSieve sieve(parameters);
    for (std::size_t age = 0; age < fresh.size(); ++age) {
      sieve.offer({fresh[fresh.size() - 1 - age], age});
    }
    for (auto old = entries.rbegin(); old != entries.rend(); ++old) {
      sieve.offer({old->hash, old->age + fresh.size()});
    }
    entries.assign(sieve.kept().rbegin(), sieve.kept().rend());
    return kNoLimit;  // Any hash can be the least of some later window.
  }

  static void check(const Parameters& parameters,
                    std::span<const Entry> entries) {
    std::uint64_t older = parameters.window;
    for (const Arrival& entry : entries) {
      if (entry.age >= older) {
        throw InvalidArgument(
            "the ages do not decrease from within the window");
      }
      older = entry.age;
    }
  }
};

template class BasicSketch<WindowParameters, Arrival>;
template class BasicSketcher<WindowSketch>;
template class BasicStream<WindowSketch>;

BottomKSketch bottom_k(const WindowSketch& sketch) {
  return bottom_k(window_counts(sketch));
}

Estimate jaccard(const WindowSketch& a, const WindowSketch& b) {
  internal::check_alike(a.parameters(), b.parameters());
  return jaccard(bottom_k(a), bottom_k(b));
}

Estimate rarity(const WindowSketch& sketch, std::uint64_t alpha) {
  internal::check_range("alpha", alpha, 1, sketch.parameters().max_alpha);
  return rarity(window_counts(sketch), alpha);
}

}  // namespace tabsketch
