#include <algorithm>
#include <cmath>
#include <utility>

#include "src/base/batch.h"
#include "src/base/count_interval.h"
#include "src/base/interval.h"
#include "src/base/random_stream.h"
#include "src/sketch/chance_matches.h"
#include "src/sketch/parameters.h"
#include "tabsketch/error.h"
#include "tabsketch/oph.h"

namespace tabsketch {
namespace {

using Bins = std::span<const std::uint32_t>;

// Values borrowed over different distances must not match. The papers add a
// multiple of a constant above the range; this wraps in place of widening.
std::uint32_t borrowed(std::uint32_t value, std::uint64_t distance) {
  return value + static_cast<std::uint32_t>(distance) * 0x9E3779B9U;
}

std::uint32_t mask_if(bool condition) { return 0U - condition; }

void borrow_by_probing(Bins bins, std::uint64_t seed,
                       std::span<std::uint32_t> slots) {
  for (std::size_t j = 0; j < bins.size(); ++j) {
    if (bins[j] != kEmptySlot) continue;
    internal::RandomStream probes(seed, internal::Scheme::kDensification, j, 0);
    std::uint32_t value = kEmptySlot;
    std::uint64_t attempts = 0;
    for (; value == kEmptySlot; ++attempts) {
      value = bins[((probes.next() >> 32) * bins.size()) >> 32];
    }
    slots[j] = borrowed(value, attempts);
  }
}

// One sweep each way around the circle, starting at a filled bin. A filled bin
// borrows from itself, at distance 0. Masks choose, because branches on the
// coins would be mispredicted.
void borrow_by_rotation(Bins bins, std::uint64_t seed,
                        std::span<std::uint32_t> slots) {
  const std::size_t size = bins.size();
  std::vector<std::uint64_t> coins((size + 63) / 64);
  internal::RandomStream(seed, internal::Scheme::kDensification, 0, 1)
      .fill(coins);
  std::size_t start = 0;
  while (bins[start] == kEmptySlot) ++start;
  for (const bool from_right : {false, true}) {
    std::uint32_t distance = 0;
    std::uint32_t value = bins[start];
    for (std::size_t step = 1; step < size; ++step) {
      std::size_t j = start + (from_right ? size - step : step);
      if (j >= size) j -= size;
      const std::uint32_t empty = mask_if(bins[j] == kEmptySlot);
      distance = (distance + 1) & empty;
      value = (value & empty) | (bins[j] & ~empty);
      const std::uint32_t stays =
          mask_if(from_right && (coins[j / 64] >> (j % 64) & 1) == 0);
      slots[j] = (slots[j] & stays) | (borrowed(value, distance) & ~stays);
    }
  }
}

}  // namespace

DenseOphSketch::DenseOphSketch(const OphParameters& parameters,
                               Densification densification,
                               std::size_t filled_bins,
                               std::vector<std::uint32_t> slots)
    : parameters_(internal::checked(parameters)),
      densification_(densification),
      filled_bins_(filled_bins),
      slots_(std::move(slots)) {
  internal::check_range("densification",
                        static_cast<std::uint64_t>(densification), 0, 1);
  internal::check_range("filled_bins", filled_bins, 0, size());
  internal::check_length("slots", slots_.size(), size());
}

DenseOphSketch densify(const OphSketch& sketch, Densification densification) {
  const Bins bins = sketch.entries();
  std::vector<std::uint32_t> slots(bins.begin(), bins.end());
  const std::size_t filled =
      bins.size() - std::count(bins.begin(), bins.end(), kEmptySlot);
  if (filled != 0 && filled != bins.size()) {
    if (densification == Densification::kOptimal) {
      borrow_by_probing(bins, sketch.seed(), slots);
    } else {
      borrow_by_rotation(bins, sketch.seed(), slots);
    }
  }
  return {sketch.parameters(), densification, filled, std::move(slots)};
}

AlignedSketch aligned(const DenseOphSketch& sketch) {
  if (sketch.densification() != Densification::kOptimal) {
    throw InvalidArgument(
        "only optimal densification gives aligned slots; those of rotation "
        "depend on their neighbours");
  }
  const OphParameters& p = sketch.parameters();
  return AlignedView({AlignedKind::kDenseOph, p.size, p.seed, p.hash, p.keys},
                     sketch.slots());
}

Estimate jaccard(const DenseOphSketch& a, const DenseOphSketch& b) {
  internal::check_alike(a.parameters(), b.parameters());
  if (a.densification() != b.densification()) {
    internal::check_same(
        {{"densification", internal::text_of(a.densification())}},
        {{"densification", internal::text_of(b.densification())}});
  }
  if (a.empty() || b.empty()) return internal::exactly(a.empty() == b.empty());
  const Bins x = a.slots();
  const Bins y = b.slots();
  std::uint32_t equal = 0;
  for (std::size_t j = 0; j < x.size(); ++j) equal += x[j] == y[j] ? 1 : 0;

  // Copies add no information, and uneven numbers of copies lose some: at worst
  // the filled bins count half.
  const auto size = static_cast<double>(x.size());
  const auto filled =
      static_cast<double>(std::max(a.filled_bins(), b.filled_bins()));
  const double trials = std::ceil(filled / (2 - filled / size));
  return internal::allowing_for(
      internal::chance_of_large_sets(x, y),
      internal::proportion_worth(equal, x.size(), trials));
}

}  // namespace tabsketch
