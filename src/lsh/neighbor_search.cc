#include "tabsketch/neighbor_search.h"

#include <algorithm>
#include <string>
#include <unordered_set>

#include "src/base/random_stream.h"
#include "src/lsh/bands.h"
#include "src/lsh/key_set.h"
#include "src/lsh/row_map.h"
#include "tabsketch/error.h"
#include "tabsketch/fast_sketch.h"

namespace tabsketch {
namespace internal {

// The L × K table of one repetition, over a sketch of its own.
class Repetition {
 public:
  Repetition(const NeighborPlan& plan, const SketchOptions& options)
      : sketcher_(options),
        rows_(plan.rows),
        positions_(internal::band_positions(sketcher_.parameters(),
                                            LshScheme::kSampled, plan.bands,
                                            plan.rows)),
        multipliers_(
            internal::band_multipliers(options.seed, plan.bands, plan.rows)) {}

  void band_keys(std::span<const std::uint64_t> keys,
                 std::span<std::uint64_t> out) const {
    const AlignedSketch sketch = sketcher_.sketch(keys);
    internal::hash_bands(sketch.slots().data(), positions_.data(),
                         multipliers_.data(), rows_, out);
  }

 private:
  FastSketcher sketcher_;
  std::size_t rows_;
  std::vector<std::uint32_t> positions_;
  std::vector<std::uint64_t> multipliers_;
};

}  // namespace internal

struct NeighborSearch::State {
  explicit State(const NeighborOptions& given)
      : options(given),
        plan(given),
        seeds(given.seed, internal::Scheme::kNeighborSearch),
        separator({plan.separation_size, seeds.next(), given.hash}),
        bands(plan.repetitions * plan.bands) {
    for (std::size_t i = 0; i < plan.repetitions; ++i) {
      repetitions.emplace_back(
          plan, SketchOptions{plan.size, seeds.next(), given.hash});
    }
  }

  struct Set {
    std::vector<std::uint64_t> keys;  // Increasing.
    AlignedSketch separation;
  };

  NeighborOptions options;
  NeighborPlan plan;
  internal::RandomStream seeds;
  FastSketcher separator;
  std::vector<internal::Repetition> repetitions;
  std::vector<internal::RowMap> bands;  // Those of each repetition in turn.
  std::vector<Set> sets;
};

NeighborSearch::NeighborSearch(const NeighborOptions& options)
    : state_(std::make_unique<State>(options)) {}
NeighborSearch::NeighborSearch(NeighborSearch&& other) noexcept = default;
NeighborSearch& NeighborSearch::operator=(NeighborSearch&& other) noexcept =
    default;
NeighborSearch::~NeighborSearch() = default;

const NeighborOptions& NeighborSearch::options() const {
  return state_->options;
}
const NeighborPlan& NeighborSearch::plan() const { return state_->plan; }
std::size_t NeighborSearch::size() const { return state_->sets.size(); }

std::span<const std::uint64_t> NeighborSearch::keys_of(std::size_t set) const {
  return state_->sets[set].keys;
}

std::uint64_t NeighborSearch::insert(std::span<const std::uint64_t> keys) {
  State& s = *state_;
  const auto row = static_cast<internal::LshRow>(size());
  if (row == internal::RowMap::kMaxRows) {
    throw InvalidArgument("the search is full: it holds " +
                          std::to_string(row) + " sets");
  }
  std::vector distinct(keys.begin(), keys.end());
  std::ranges::sort(distinct);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  std::vector<std::uint64_t> band_keys(s.bands.size());
  for (std::size_t i = 0; i < s.repetitions.size(); ++i) {
    s.repetitions[i].band_keys(
        distinct, std::span(band_keys).subspan(i * s.plan.bands, s.plan.bands));
  }
  // All that can run out of memory comes before the first link.
  for (internal::RowMap& band : s.bands) band.prepare(row);
  AlignedSketch separation = s.separator.sketch(distinct);
  s.sets.push_back({std::move(distinct), std::move(separation)});
  for (std::size_t i = 0; i < s.bands.size() && !keys.empty(); ++i) {
    s.bands[i].link(band_keys[i], row);
  }
  return row;
}

// Only about L matches of a repetition are expected to be of similarity j2 or
// less. So where there are many times that, a random one is checked exactly,
// and most likely ends the query. The paper gives up if it does not; going on
// to separate them all loses no set, and keeps the expected time.
std::optional<Match> NeighborSearch::query(
    std::span<const std::uint64_t> keys) const {
  const State& s = *state_;
  if (keys.empty()) return std::nullopt;
  internal::KeySet exact;
  exact.assign(keys);
  const auto checked = [&](internal::LshRow row) -> std::optional<Match> {
    const double similarity = exact.jaccard(s.sets[row].keys, s.options.j2);
    if (similarity > s.options.j2) return Match{row, similarity};
    return std::nullopt;
  };

  const std::size_t many = 8 * s.plan.bands;
  internal::RandomStream draws(s.options.seed,
                               internal::Scheme::kNeighborSearch, 1);
  std::optional<AlignedSketch> separation;
  std::unordered_set<internal::LshRow> separated;
  std::vector<internal::LshRow> matches;
  const auto settle = [&]() -> std::optional<Match> {
    if (matches.size() == many) {
      if (const auto found = checked(matches[draws.next() % many]))
        return found;
    }
    for (const internal::LshRow row : matches) {
      if (!separated.insert(row).second) continue;
      if (!separation) separation = s.separator.sketch(exact.keys());
      if (!separate(*separation, s.sets[row].separation, s.plan.gamma,
                    s.plan.r))
        continue;
      if (const auto found = checked(row)) return found;
    }
    matches.clear();
    return std::nullopt;
  };

  std::vector<std::uint64_t> band_keys(s.plan.bands);
  const internal::RowMap* band = s.bands.data();
  for (const internal::Repetition& repetition : s.repetitions) {
    repetition.band_keys(exact.keys(), band_keys);
    for (const std::uint64_t key : band_keys) {
      for (auto row = band->newest(key); row != internal::kNoRow;
           row = band->before(row)) {
        matches.push_back(row);
        if (matches.size() < many) continue;
        if (const auto found = settle()) return found;
      }
      ++band;
    }
    if (const auto found = settle()) return found;
  }
  return std::nullopt;
}

}  // namespace tabsketch
