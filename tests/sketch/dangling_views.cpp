// Clang's -verify checks that the marked lines draw a warning, and no others.

#include "tabsketch/fast_sketch.h"
#include "tabsketch/oph.h"

using tabsketch::AlignedView;
using Keys = std::span<const std::uint64_t>;

bool dangling(const tabsketch::FastSketcher& s, Keys keys, Keys offsets) {
  AlignedView view = s.sketch(keys);  // expected-warning {{will be destroyed}}
  // expected-warning@+1 {{will be destroyed}}
  AlignedView row = s.sketch_batch(keys, offsets)[0];
  // expected-warning@+1 {{will be destroyed}}
  auto slots = s.sketch(keys).slots();
  return view == row || slots.empty();
}

bool sound(const tabsketch::FastSketcher& s, Keys keys) {
  const tabsketch::AlignedSketch sketch = s.sketch(keys);
  const AlignedView view = sketch;
  const tabsketch::OphSketch copy = tabsketch::OphBatch()[0];
  return jaccard(view, s.sketch(keys)).value > 0 || copy.empty();
}
