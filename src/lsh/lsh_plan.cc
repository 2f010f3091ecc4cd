#include "tabsketch/lsh_plan.h"

#include <algorithm>
#include <string>

#include "src/base/batch.h"
#include "src/lsh/bands.h"
#include "src/lsh/lsh_recall.h"
#include "src/sketch/parameters.h"
#include "tabsketch/error.h"

namespace tabsketch {
namespace {

// More bands buy longer ones, but each costs a cache miss and 20 bytes per
// document.
constexpr std::size_t kMostBandsChosen = 32;

// Sampled bands may overlap, so the size alone does not keep a plan small.
std::size_t most_rows(std::size_t size, const LshOptions& options) {
  return options.scheme == LshScheme::kSampled
             ? std::min(size, LshPlan::kMaxSampledRows)
             : size / std::max<std::size_t>(options.bands, 1);
}

void check_lsh_options(std::size_t size, const LshOptions& options) {
  using std::to_string;
  if (!(options.threshold > 0 && options.threshold <= 1)) {
    throw InvalidArgument("the threshold is " + to_string(options.threshold) +
                          ", but must be above 0 and at most 1");
  }
  if (!(options.recall > 0 && options.recall < 1)) {
    throw InvalidArgument("the recall is " + to_string(options.recall) +
                          ", but must be above 0 and below 1");
  }
  if (options.bands > LshPlan::kMaxBands) {
    throw InvalidArgument(to_string(options.bands) +
                          " bands are more than the limit of " +
                          to_string(LshPlan::kMaxBands));
  }
  const std::size_t rows = std::max<std::size_t>(options.rows, 1);
  if (rows > most_rows(size, options)) {
    throw InvalidArgument("bands of " + to_string(rows) +
                          " rows do not fit: with " + to_string(size) +
                          " slots the most is " +
                          to_string(most_rows(size, options)));
  }
}

// The fewest bands, up to `most`, that reach the recall; 0 if none do.
std::size_t bands_needed(std::size_t size, const LshOptions& options,
                         std::size_t rows, std::size_t most) {
  const std::vector<double> recall = internal::recall_by_bands(
      options.scheme, size, rows, most, options.threshold);
  for (std::size_t bands = 1; bands < recall.size(); ++bands) {
    if (recall[bands] >= options.recall) return bands;
  }
  return 0;
}

// The longest bands that reach the recall, or else 1: the longer they are, the
// fewer dissimilar candidates they give.
std::size_t choose_rows(std::size_t size, const LshOptions& options) {
  const std::size_t most =
      options.bands != 0 ? options.bands : kMostBandsChosen;
  std::size_t low = 1;
  std::size_t high = most_rows(size, options);
  while (low < high) {
    const std::size_t rows = high - (high - low) / 2;
    if (bands_needed(size, options, rows, most) != 0) {
      low = rows;
    } else {
      high = rows - 1;
    }
  }
  return low;
}

}  // namespace

LshPlan::LshPlan(const AlignedParameters& parameters, const LshOptions& options)
    : parameters_(parameters),
      threshold_(options.threshold),
      scheme_(options.scheme),
      bands_(options.bands),
      rows_(options.rows) {
  const std::size_t size = parameters.size;
  internal::checked(parameters);
  check_lsh_options(size, options);
  if (rows_ == 0 || bands_ == 0) {
    if (rows_ == 0) rows_ = choose_rows(size, options);
    std::size_t needed = 0;
    // A sampled plan's cost is quadratic in the bands allowed, so try few
    // first.
    if (bands_ == 0) {
      needed = bands_needed(size, options, rows_, kMostBandsChosen);
    }
    if (needed == 0) {
      needed =
          bands_needed(size, options, rows_, bands_ != 0 ? bands_ : kMaxBands);
    }
    if (needed == 0) {
      throw InvalidArgument(
          "a recall of " + std::to_string(options.recall) + " at threshold " +
          std::to_string(threshold_) + " is out of reach with " +
          std::to_string(size) +
          " slots; raise the threshold or the size, or lower the recall");
    }
    if (bands_ == 0) bands_ = needed;
  }

  positions_ = internal::band_positions(parameters, scheme_, bands_, rows_);
  multipliers_ = internal::band_multipliers(parameters.seed, bands_, rows_);
}

double LshPlan::recall(double similarity) const {
  if (!(similarity >= 0 && similarity <= 1)) {
    throw InvalidArgument("the similarity is " + std::to_string(similarity) +
                          ", but must be from 0 to 1");
  }
  return internal::recall_by_bands(scheme_, parameters_.size, rows_, bands_,
                                   similarity)[bands_];
}

void LshPlan::band_keys(AlignedView sketch,
                        std::span<std::uint64_t> out) const {
  internal::check_alike(parameters_, sketch.parameters());
  internal::check_length("the output", out.size(), bands_);
  internal::hash_bands(sketch.slots().data(), positions_.data(),
                       multipliers_.data(), rows_, out);
}

std::vector<std::uint64_t> LshPlan::band_keys(AlignedView sketch) const {
  std::vector<std::uint64_t> keys(bands_);
  band_keys(sketch, keys);
  return keys;
}

std::vector<std::uint64_t> LshPlan::band_keys(
    const AlignedBatch& sketches) const {
  internal::check_alike(parameters_, sketches.parameters());
  std::vector<std::uint64_t> keys(sketches.size() * bands_);
  for (std::size_t i = 0; i < sketches.size(); ++i) {
    band_keys(sketches[i], std::span(keys).subspan(i * bands_, bands_));
  }
  return keys;
}

bool LshPlan::are_candidates(AlignedView a, AlignedView b) const {
  internal::check_alike(internal::joined(parameters_, a.parameters()),
                        b.parameters());
  const std::uint32_t* position = positions_.data();
  for (std::size_t band = 0; band < bands_; ++band) {
    // Where a band first differs cannot be predicted, so all of it is read.
    std::uint32_t difference = 0;
    for (std::size_t row = 0; row < rows_; ++row, ++position) {
      difference |= a.slots()[*position] ^ b.slots()[*position];
    }
    if (difference == 0) return !a.empty() && !b.empty();
  }
  return false;
}

}  // namespace tabsketch
