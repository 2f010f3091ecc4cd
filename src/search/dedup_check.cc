#include "src/search/dedup_check.h"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "src/search/key_set.h"
#include "tabsketch/dedup.h"
#include "tabsketch/error.h"

namespace tabsketch::internal {
namespace {

// One thread's means to compare documents. A crowd's first documents are the
// candidates of all the rest, so recent sets are kept at hand.
class alignas(64) SetComparer {
 public:
  SetComparer(const DedupSets& sets, std::uint64_t memory)
      : sets_(sets),
        most_keys_(std::min<std::uint64_t>(memory / kCached / 16, 2048)) {}

  double jaccard(const CandidatePair& pair, double least) {
    if (document_ != pair.document) place_ = sets_.place(pair.document);
    document_ = pair.document;
    cache_.resize(kCached);
    Cached& other = cache_[pair.earlier % kCached];
    if (other.id != pair.earlier) {
      other.id = pair.earlier;
      other.place = sets_.place(pair.earlier);
      other.keys.clear();
    }
    if (other.place == place_) return 1;
    const auto [fewer, more] = std::minmax(place_.size, other.place.size);
    if (static_cast<double>(fewer) / static_cast<double>(more) < least)
      return 0;

    if (assigned_ != place_) {
      sets_.read(place_, keys_);
      set_.assign(keys_);
      assigned_ = place_;
    }
    if (other.place.size > most_keys_) {
      sets_.read(other.place, keys_);
      return set_.jaccard(keys_, least);
    }
    if (other.keys.empty()) sets_.read(other.place, other.keys);
    return set_.jaccard(other.keys, least);
  }

 private:
  static constexpr std::size_t kCached = 251;

  struct Cached {
    std::uint32_t id = UINT32_MAX;
    DedupSets::Place place;
    std::vector<std::uint64_t> keys;  // Empty until they are needed.
  };

  const DedupSets& sets_;
  std::size_t most_keys_;
  std::uint32_t document_ = UINT32_MAX;
  DedupSets::Place place_;     // Of that document.
  DedupSets::Place assigned_;  // Of set_.
  KeySet set_;
  std::vector<std::uint64_t> keys_;
  std::vector<Cached> cache_;
};

// Threads compare a window of documents with their candidates, and then one
// thread decides in order. To spare comparisons with documents that are dropped
// anyway, a thread decides at once wherever the earlier ones' fates allow it.
class SetChecker {
 public:
  SetChecker(const DedupSets& sets, std::uint64_t documents,
             const DedupWork& work, DocumentBits& dropped)
      : documents_(static_cast<double>(documents)),
        work_(work),
        dropped_(dropped),
        undecided_(documents),
        comparers_(work.threads(), {sets, work.thread_tables()}) {}

  std::vector<SimilarPair> check(std::span<CandidatePair> window) {
    window_ = window;
    starts_.clear();
    for (std::size_t i = 0; i < window.size(); ++i) {
      if (i > 0 && window[i].document == window[i - 1].document) continue;
      starts_.push_back(i);
      undecided_.set(window[i].document);
    }
    const std::size_t count = starts_.size();
    starts_.push_back(window.size());
    similarities_.assign(window.size(), 0);
    work_.run({DedupPass::kCheck, window.front().document / documents_,
               window.back().document / documents_},
              count, work_.grain(count, 64, 32),
              [&](std::size_t worker, std::uint64_t begin, std::uint64_t end) {
                for (std::uint64_t i = begin; i < end; ++i) {
                  compare(starts_[i], starts_[i + 1], comparers_[worker]);
                }
              });
    std::vector<SimilarPair> found;
    for (std::size_t i = 0; i < count; ++i) {
      decide(starts_[i], starts_[i + 1], found);
    }
    return found;
  }

 private:
  // These two take the range of one document's candidates.

  void compare(std::size_t begin, std::size_t end, SetComparer& comparer) {
    const auto all = window_.subspan(begin, end - begin);
    const auto gone = std::partition(
        all.begin(), all.end(),
        [&](const auto& pair) { return !dropped_.test(pair.earlier); });
    std::ranges::sort(all.begin(), gone, {}, &CandidatePair::earlier);
    end -= static_cast<std::size_t>(all.end() - gone);
    const std::uint32_t document = window_[begin].document;
    const double threshold = work_.options().lsh.threshold;
    double best = 0;  // Among those known to be kept.
    bool in_doubt = false;
    for (std::size_t i = begin; i < end && best < 1; ++i) {
      const std::uint32_t earlier = window_[i].earlier;
      if (i > begin && earlier == window_[i - 1].earlier) continue;
      const bool undecided = undecided_.test(earlier);
      if (dropped_.test(earlier)) continue;
      similarities_[i] =
          comparer.jaccard(window_[i], std::max(threshold, best));
      if (similarities_[i] == 0 || work_.options().pairs) continue;
      if (undecided) {
        in_doubt = true;
      } else {
        best = similarities_[i];
      }
    }
    if (best > 0) dropped_.set(document);
    if (best > 0 || !in_doubt) undecided_.reset(document);
  }

  void decide(std::size_t begin, std::size_t end,
              std::vector<SimilarPair>& found) {
    SimilarPair best{0, window_[begin].document, 0};
    for (std::size_t i = begin; i < end; ++i) {
      if (similarities_[i] <= best.jaccard) continue;
      const SimilarPair pair{window_[i].earlier, best.b, similarities_[i]};
      if (work_.options().pairs) {
        found.push_back(pair);
      } else if (!dropped_.test(pair.a)) {
        best = pair;
      }
    }
    if (best.jaccard > 0) {
      dropped_.set(best.b);
      found.push_back(best);
    }
    undecided_.reset(best.b);
  }

  double documents_;
  const DedupWork& work_;
  DocumentBits& dropped_;
  DocumentBits undecided_;
  std::vector<SetComparer> comparers_;
  std::span<CandidatePair> window_;
  std::vector<std::size_t> starts_;
  std::vector<double> similarities_;  // 0 if below the threshold, or unneeded.
};

}  // namespace

void check_sets(const DocumentSort<CandidatePair>& pairs, const DedupSets& sets,
                std::uint64_t documents, const DedupWork& work,
                DocumentBits& dropped, const DedupEngine::Visit& visit) {
  SetChecker checker(sets, documents, work, dropped);
  pairs.read(
      work.window(), /*may_cut=*/false,
      [&](std::span<CandidatePair> window) { visit(checker.check(window)); });
}

void check_sketches(const LshPlan& plan, const DedupDocuments& documents,
                    const DocumentBits& involved, std::uint64_t settled,
                    const DedupWork& work, DocumentBits& dropped,
                    const DedupEngine::Visit& visit) {
  const std::uint64_t bytes_each =
      4 * plan.parameters().size + 24 * plan.bands();
  std::uint64_t held = 0;
  Deduplicator deduplicator(plan);
  LshIndex index(plan);
  std::vector<SimilarPair> found;
  for (std::uint64_t id = 0; id < documents.size(); ++id) {
    if (!involved.test(id)) continue;
    if (id % 64 == 0) {
      work.report(DedupPass::kCheck, static_cast<double>(id) /
                                         static_cast<double>(documents.size()));
    }
    const AlignedSketch sketch = documents.sketch(id);
    found.clear();
    if (work.options().pairs) {
      if (id >= settled) {
        for (const Match& match : index.query(sketch)) {
          found.push_back({match.id, id, match.jaccard});
        }
      }
      std::ranges::sort(found, {}, &SimilarPair::a);
      index.insert(id, sketch);
    } else if (const std::optional<Match> kept =
                   deduplicator.add(id, sketch, [&](const Match& match) {
                     return id < settled ? 0 : match.jaccard;
                   })) {
      dropped.set(id);
      found.push_back({kept->id, id, kept->jaccard});
    }
    visit(found);
    if (!dropped.test(id) && ++held * bytes_each > work.memory() / 4 * 3) {
      throw InvalidArgument(
          "the memory is too small for the sketches of " +
          std::to_string(held) +
          " documents that resemble others; allow more, or decide by the true "
          "similarity, which works in any memory");
    }
  }
}

}  // namespace tabsketch::internal
