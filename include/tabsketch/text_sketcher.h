// Text to sketches: a Shingler and an AlignedSketcher under one seed.

#ifndef TABSKETCH_TEXT_SKETCHER_H_
#define TABSKETCH_TEXT_SKETCHER_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/binds_as.h"
#include "tabsketch/shingle.h"

namespace tabsketch {

struct TextOptions {
  std::size_t size = 128;  // Slots.
  std::uint64_t seed = 0;
  // These three are as in ShingleOptions.
  std::size_t width = 5;
  ShingleUnit unit = ShingleUnit::kWord;
  bool symbols = false;
  AlignedKind kind = AlignedKind::kFast;
  HashFamily hash = HashFamily::kMixedTabulation;
  bool loose = false;  // As in ShingleOptions.

  friend bool operator==(const TextOptions&, const TextOptions&) = default;
};

// The options under which texts can be compared with a sketch or an index that
// has these parameters. Throws InvalidArgument unless its keys are stated to be
// shingles.
TextOptions text_options(const AlignedParameters& parameters);

class TextStream;

// Gives the sketches that the tabsketch program stores for the same text and
// options. They state their kind of keys, so those of unlike shingles refuse to
// mix. shingle.h says which differences between texts count.
//
// Immutable, cheap to copy and safe to share among threads.
// Cost: O(bytes + size log size) for a text, in memory that does not grow with
// its length.
class TextSketcher {
 public:
  using Sketch = AlignedSketch;
  using Batch = AlignedBatch;

  // Throws InvalidArgument on an option out of range.
  explicit TextSketcher(const TextOptions& options = {});

  TextOptions options() const { return text_options(parameters()); }
  const AlignedParameters& parameters() const { return sketcher_.parameters(); }
  std::size_t size() const { return sketcher_.size(); }
  std::uint64_t seed() const { return sketcher_.seed(); }

  // The two halves, for a caller that needs the keys too.
  const Shingler& shingler() const { return shingler_; }
  const AlignedSketcher& sketcher() const { return sketcher_; }

  AlignedSketch sketch(std::string_view text) const;

  // A row for each text. `threads` never changes the result; 0 means
  // available_threads().
  AlignedBatch sketch_batch(std::span<const std::string_view> texts,
                            std::size_t threads = 1) const;
  // The same for a column of strings. A missing text is an empty one.
  template <class = void>
  AlignedBatch sketch_batch(const Column& texts,
                            std::size_t threads = 1) const {
    std::vector<std::string_view> views(texts.size());
    texts.strings(views);
    return sketch_batch(views, threads);
  }

  // A stream that starts from no shingles, or from those behind `start`. Throws
  // UnlikeSketches if `start` has other parameters or other shingles.
  TextStream stream() const;
  TextStream stream(AlignedView start) const;

 private:
  Shingler shingler_;
  AlignedSketcher sketcher_;
};

// A text that arrives in pieces. Any split, even one inside a word or a UTF-8
// sequence, ends in the sketch of the whole.
class TextStream {
 public:
  void add(std::string_view piece);

  // The sketch of the text so far, as if it ended here. The stream may go on
  // afterwards.
  AlignedSketch sketch() const;

 private:
  friend class TextSketcher;

  TextStream(const Shingler& shingler, AlignedStream keys);

  ShingleStream shingles_;
  AlignedStream keys_;
  std::vector<std::uint64_t> scratch_;
};

}  // namespace tabsketch

TABSKETCH_BINDS_AS(TextOptions, &T::size, &T::seed, &T::width, &T::unit,
                   &T::symbols, &T::kind, &T::hash);

#endif  // TABSKETCH_TEXT_SKETCHER_H_
