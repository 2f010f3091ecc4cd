// Bottom-k over the last N keys of a stream (Procedure 1 of Feigenblat, Porat
// and Shiftan). Order and repeats matter, and windows cannot be merged.
//
// Cost: O(log k) amortised per key, in O((max_alpha + 1) k log N) expected
// space.
// Guarantee: the sample is exactly that of bottom-k on the window's keys.

#ifndef TABSKETCH_WINDOW_H_
#define TABSKETCH_WINDOW_H_

#include <cstddef>
#include <cstdint>

#include "tabsketch/basic_sketch.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/binds_as.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/estimate.h"

namespace tabsketch {

struct WindowParameters {
  static constexpr std::uint64_t kMaxWindow = std::uint64_t{1} << 62;

  std::size_t size = 1024;  // k, as in BottomKParameters.
  std::uint64_t seed = 0;
  std::uint64_t window = 1000000;  // N, from 1 to kMaxWindow.
  std::uint64_t max_alpha = 1;     // The largest α to ask rarity() for.
  HashFamily hash = HashFamily::kMixedTabulation;
  std::size_t degree = 0;  // As in BottomKParameters.
  KeyKind keys = {};

  friend constexpr bool operator==(const WindowParameters& a,
                                   const WindowParameters& b) {
    return a.size == b.size && a.seed == b.seed && a.window == b.window &&
           a.max_alpha == b.max_alpha && a.hash == b.hash &&
           a.degree == b.degree;
  }
};

struct Arrival {
  std::uint64_t hash = 0;
  std::uint64_t age = 0;  // How many keys have arrived since.

  friend bool operator==(const Arrival&, const Arrival&) = default;
};

// The entries are the arrivals that can still matter, oldest first.
using WindowSketch = BasicSketch<WindowParameters, Arrival>;
using WindowSketcher = BasicSketcher<WindowSketch>;
using WindowStream = BasicStream<WindowSketch>;

// The functions below take time linear in the number of entries.

// The bottom-k sketch of the window's keys, for its estimators.
BottomKSketch bottom_k(const WindowSketch& sketch);

// The similarity of two windows. Throws UnlikeSketches if the parameters
// differ.
Estimate jaccard(const WindowSketch& a, const WindowSketch& b);

// The share of the window's distinct keys that occur exactly alpha times in it.
// Throws InvalidArgument unless 1 <= alpha <= max_alpha.
Estimate rarity(const WindowSketch& sketch, std::uint64_t alpha);

}  // namespace tabsketch

TABSKETCH_BINDS_AS(WindowParameters, &T::size, &T::seed, &T::window,
                   &T::max_alpha, &T::hash, &T::degree);

#endif  // TABSKETCH_WINDOW_H_
