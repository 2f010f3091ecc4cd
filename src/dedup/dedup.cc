#include "tabsketch/dedup.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <unordered_set>
#include <utility>

#include "src/dedup/original.h"
#include "src/lsh/lsh_table.h"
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
  const std::optional<Match> original =
      internal::original_among(*kept_, probe, crowd_limit_, similarity);
  if (!original && !probe.empty) kept_->append(id, probe);
  return original;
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
  std::ranges::sort(pairs, {},
                    [](const auto& x) { return std::pair(x.b, x.a); });
  std::unordered_set<std::uint64_t> dropped;
  std::vector<SimilarPair> duplicates;
  for (auto pair = pairs.begin(); pair != pairs.end();) {
    const std::uint64_t b = pair->b;
    internal::Original original(-HUGE_VAL);  // Every pair counts as similar.
    for (; pair != pairs.end() && pair->b == b; ++pair) {
      if (pair->a == b || dropped.contains(pair->a)) continue;
      original.offer({pair->a, pair->jaccard});
    }
    if (const std::optional<Match> kept = original.found()) {
      dropped.insert(b);
      duplicates.push_back({kept->id, b, kept->jaccard});
    }
  }
  return duplicates;
}

}  // namespace tabsketch
