#include "src/sketch/weighted.h"
#include "src/column/keys.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <sstream>
#include <utility>
#include <vector>

#include "src/base/random_stream.h"
#include "src/hash/family.h"
#include "src/sketch/aligned_tables.h"
#include "src/sketch/weighted_darts.h"
#include "tabsketch/weighted.h"

namespace tabsketch {
namespace internal {
namespace {

// Repeats make the total weight too large, and so the first limit too early.
template <class Key>
auto heaviest_of_each(std::span<const Key> keys, const double* weights) {
  std::vector<std::pair<Key, double>> pairs;
  pairs.reserve(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    pairs.emplace_back(keys[i], weights != nullptr ? weights[i] : 1);
  }
  std::ranges::sort(pairs, std::greater());
  std::pair<std::vector<Key>, std::vector<double>> distinct;
  for (const auto& [key, weight] : pairs) {
    if (!distinct.first.empty() && distinct.first.back() == key) continue;
    distinct.first.push_back(key);
    distinct.second.push_back(weight);
  }
  return distinct;
}

void check_weights(std::span<const double> weights, std::size_t begin,
                   std::size_t end) {
  for (std::size_t i = begin; i < end; ++i) {
    if (weights[i] >= 0 && weights[i] <= std::numeric_limits<double>::max())
      continue;
    std::ostringstream message;
    message << "weight " << i << " is " << weights[i]
            << ", but must be finite and at least 0";
    throw InvalidArgument(message.str());
  }
}

template <class Key>
std::vector<std::uint32_t> weighted_rows(const AlignedTables& tables,
                                         std::size_t size,
                                         std::span<const Key> keys,
                                         std::span<const double> weights,
                                         std::span<const std::uint64_t> offsets,
                                         std::size_t threads) {
  check_length("the array of weights", weights.size(), keys.size());
  std::vector<std::uint32_t> rows(count_sets(offsets, keys.size()) * size,
                                  kEmptySlot);
  check_weights(weights, offsets.front(), offsets.back());
  const auto& engine = static_cast<const WeightedEngine&>(tables.engine());
  // The darts of a slot cost as much as some thirty keys of a plain sketch.
  for_each_set(keys, offsets, 128 * size, threads,
               [&](std::size_t i, std::span<const Key> set) {
                 engine.update(set, weights.data() + offsets[i],
                               &rows[i * size]);
               });
  return rows;
}

}  // namespace

WeightedEngine::WeightedEngine(std::size_t size, std::uint64_t seed)
    : size_(size),
      aes_(key_hashes(HashFamily::kAes,
                      RandomStream(seed, Scheme::kWeighted).next(), 6)) {}

void WeightedEngine::update(std::span<const std::uint64_t> keys,
                            std::uint32_t* slots) const {
  update(keys, nullptr, slots);
}

void WeightedEngine::update(std::span<const std::uint32_t> keys,
                            std::uint32_t* slots) const {
  update(keys, nullptr, slots);
}

// The limit decides only how much work is done. A pass is the last if it leaves
// no slot above its limit, since no later dart can then matter.
template <class Key>
void WeightedEngine::update(std::span<const Key> keys, const double* weights,
                            std::uint32_t* slots, bool distinct) const {
  const auto height = [&](std::size_t i) {
    return height_of(weights != nullptr ? weights[i] : 1);
  };
  int highest = 0;
  for (std::size_t i = 0; i < keys.size(); ++i)
    highest = std::max(highest, height(i).band);
  if (highest == 0) return;
  double total = 0;  // In units of 2^-32 of the highest band's bottom.
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto [band, top] = height(i);
    total += static_cast<double>(
        static_cast<std::int64_t>(top >> std::min(2 * (highest - band), 63)));
  }
  // t (ln t + 3) darts fill all t slots 19 times in 20.
  const auto t = static_cast<double>(size_);
  const double time = 0x1p72 * 3 * t * (std::log(t) + 3) / total;
  const std::uint32_t last = slot_value(~std::uint64_t{0} >> 1, highest);
  std::uint32_t limit =
      slot_value(static_cast<std::uint64_t>(time) + 1, highest);

  const std::span row(slots, size_);
  for (int attempt = 0;; ++attempt, limit += 1U << (kTimeMantissaBits - 1)) {
    if (attempt == 2 && !distinct) {
      const auto [few_keys, few_weights] = heaviest_of_each(keys, weights);
      return update<Key>(few_keys, few_weights.data(), slots, true);
    }
    limit = std::min({limit, last, std::ranges::max(row)});
    DartPass pass(*aes_, limit, row);
    for (std::size_t start = 0; start < keys.size(); start += DartPass::kKeys) {
      std::array<std::uint64_t, DartPass::kKeys> some;
      std::array<Height, DartPass::kKeys> heights;
      const std::size_t count = std::min(some.size(), keys.size() - start);
      for (std::size_t i = 0; i < count; ++i) {
        some[i] = keys[start + i];
        heights[i] = height(start + i);
      }
      pass.add({some.data(), count}, heights.data());
    }
    pass.finish();
    if (std::ranges::max(row) <= limit || limit == last) return;
  }
}

}  // namespace internal

AlignedSketch WeightedSketcher::sketch(std::span<const std::uint64_t> keys,
                                       std::span<const double> weights) const {
  const std::uint64_t offsets[] = {0, keys.size()};
  return {parameters(),
          internal::weighted_rows(engine(), size(), keys, weights, offsets, 1)};
}

AlignedSketch WeightedSketcher::sketch(std::span<const std::uint32_t> keys,
                                       std::span<const double> weights) const {
  const std::uint64_t offsets[] = {0, keys.size()};
  return {parameters(),
          internal::weighted_rows(engine(), size(), keys, weights, offsets, 1)};
}

AlignedBatch WeightedSketcher::sketch_batch(
    std::span<const std::uint64_t> keys, std::span<const double> weights,
    std::span<const std::uint64_t> offsets, std::size_t threads) const {
  return AlignedBatch(parameters(),
                      internal::weighted_rows(engine(), size(), keys, weights,
                                              offsets, threads));
}

AlignedBatch WeightedSketcher::sketch_batch(
    std::span<const std::uint32_t> keys, std::span<const double> weights,
    std::span<const std::uint64_t> offsets, std::size_t threads) const {
  return AlignedBatch(parameters(),
                      internal::weighted_rows(engine(), size(), keys, weights,
                                              offsets, threads));
}

AlignedBatch WeightedSketcher::sketch_weighted_column(
    const Column& values, std::span<const double> weights,
    std::span<const std::uint64_t> offsets, std::size_t threads) const {
  const auto wide = internal::keys_in_place<std::uint64_t>(values);
  if (!wide.empty()) return sketch_batch(wide, weights, offsets, threads);
  const auto narrow = internal::keys_in_place<std::uint32_t>(values);
  if (!narrow.empty()) return sketch_batch(narrow, weights, offsets, threads);
  internal::check_no_missing(values, "keys");
  std::vector<std::uint64_t> keys(values.size());
  values.keys(string_hasher(), keys);
  return sketch_batch(keys, weights, offsets, threads);
}

}  // namespace tabsketch
