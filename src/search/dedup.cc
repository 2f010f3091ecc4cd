#include "tabsketch/dedup.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "src/search/lsh_table.h"
#include "tabsketch/error.h"

namespace tabsketch {

Deduplicator::Deduplicator(const LshPlan& plan, std::size_t crowd_limit)
    : kept_(std::make_unique<internal::LshTable>(plan)),
      crowd_limit_(crowd_limit) {}
Deduplicator::Deduplicator(Deduplicator&& other) noexcept = default;
Deduplicator& Deduplicator::operator=(Deduplicator&& other) noexcept = default;
Deduplicator::~Deduplicator() = default;

const LshPlan& Deduplicator::plan() const { return kept_->plan(); }

std::optional<Match> Deduplicator::add(std::uint64_t id, AlignedView sketch) {
  return add(id, sketch, [](const Match& match) { return match.jaccard; });
}

std::optional<Match> Deduplicator::add(
    std::uint64_t id, AlignedView sketch,
    const std::function<double(const Match&)>& similarity) {
  auto probe = kept_->probe(sketch);
  std::optional<Match> best;
  for (const internal::LshRow row :
       kept_->candidates(probe, internal::kNoRow, crowd_limit_)) {
    Match match{kept_->id(row), kept_->similarity(probe, row)};
    match.jaccard = similarity(match);
    if (best ? match.jaccard > best->jaccard
             : match.jaccard >= plan().threshold()) {
      best = match;
    }
  }
  if (!best && !probe.empty) kept_->append(id, probe);
  return best;
}

std::vector<SimilarPair> find_duplicates(const AlignedBatch& sketches,
                                         const LshOptions& options,
                                         std::size_t crowd_limit) {
  Deduplicator deduplicator(LshPlan(sketches.parameters(), options),
                            crowd_limit);
  std::vector<SimilarPair> duplicates;
  for (std::size_t row = 0; row < sketches.size(); ++row) {
    if (const auto kept = deduplicator.add(row, sketches[row])) {
      duplicates.push_back({kept->id, row, kept->jaccard});
    }
  }
  return duplicates;
}

std::vector<SimilarPair> cluster_pairs(std::vector<SimilarPair> pairs) {
  for (SimilarPair& pair : pairs) {
    if (std::isnan(pair.jaccard)) {
      throw InvalidArgument("the similarity of " + std::to_string(pair.a) +
                            " and " + std::to_string(pair.b) + " is NaN");
    }
    if (pair.a > pair.b) std::swap(pair.a, pair.b);
  }
  // Each document's earlier neighbours, best first.
  std::sort(pairs.begin(), pairs.end(), [](const auto& x, const auto& y) {
    return std::tie(x.b, y.jaccard, x.a) < std::tie(y.b, x.jaccard, y.a);
  });
  std::unordered_set<std::uint64_t> dropped;
  std::vector<SimilarPair> duplicates;
  for (const SimilarPair& pair : pairs) {
    if (pair.a != pair.b && !dropped.contains(pair.a) &&
        dropped.insert(pair.b).second) {
      duplicates.push_back(pair);
    }
  }
  return duplicates;
}

}  // namespace tabsketch
