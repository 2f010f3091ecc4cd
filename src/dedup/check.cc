#include "src/dedup/check.h"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "src/dedup/original.h"
#include "src/lsh/key_set.h"
#include "src/lsh/similar_rows.h"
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
    if (other.place.fingerprint == place_.fingerprint) return 1;
    const auto [fewer, more] = std::minmax(place_.size, other.place.size);
    if (fewer != 0 &&
        static_cast<double>(fewer) / static_cast<double>(more) < least) {
      return 0;
    }

    if (assigned_ != place_.fingerprint) {
      sets_.read(document_, place_, keys_);
      set_.assign(keys_);
      assigned_ = place_.fingerprint;
    }
    if (!other.place.is_stored() || other.place.size > most_keys_) {
      sets_.read(other.id, other.place, keys_);
      return other.place.is_stored() ? set_.jaccard(keys_, least)
                                     : set_.jaccard_with_repeats(keys_, least);
    }
    if (other.keys.empty()) sets_.read(other.id, other.place, other.keys);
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
  DedupSets::Place place_;                 // Of that document.
  std::optional<std::uint64_t> assigned_;  // The fingerprint of set_.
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
    const std::uint32_t document = window_[begin].document;
    Original original(work_.options().lsh.threshold);
    for (std::size_t i = begin; i < end; ++i) {
      if (similarities_[i] == 0) continue;
      if (work_.options().pairs) {
        found.push_back({window_[i].earlier, document, similarities_[i]});
      } else if (!dropped_.test(window_[i].earlier)) {
        original.offer({window_[i].earlier, similarities_[i]});
      }
    }
    if (const std::optional<Match> kept = original.found()) {
      dropped_.set(document);
      found.push_back({kept->id, document, kept->jaccard});
    }
    undecided_.reset(document);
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

class SketchChecker {
 public:
  SketchChecker(const LshPlan& plan, const DedupDocuments& documents,
                const DocumentBits& involved, std::uint64_t settled,
                const DedupWork& work)
      : plan_(plan),
        documents_(documents),
        involved_(involved),
        settled_(settled),
        leaders_(work.selection().only_against ? settled : documents.size()),
        work_(work),
        spare_(work.memory() / 4 * 3) {}

  void drop_duplicates(DocumentBits& dropped, DocumentBits& cut_short,
                       const DedupEngine::Visit& visit) {
    const std::size_t limit =
        DedupEngine::screen_limit(work_.options().crowd_limit);
    LshTable kept(plan_);
    const auto take = [&](std::uint64_t id, AlignedView sketch) {
      LshTable::Probe probe = kept.probe(sketch);
      const auto similarity = [&](const Match& match) {
        return id < settled_ ? 0 : match.jaccard;
      };
      if (const auto original =
              original_among(kept, probe, limit, similarity)) {
        dropped.set(id);
        const SimilarPair pair = {original->id, id, original->jaccard};
        visit({&pair, 1});
        return;
      }
      const auto crowded = std::span(probe.crowded).first(plan_.bands());
      if (id >= settled_ && std::ranges::count(crowded, true) != 0)
        cut_short.set(id);
      if (id >= leaders_) return;
      hold_one();
      kept.append(id, probe);
    };
    for_each({DedupPass::kCheck}, 0, documents_.size(), take);
  }

  void list_pairs(const DedupEngine::Visit& visit) {
    LshTable table(plan_);
    for_each({DedupPass::kCheck, 0, 0.2}, 0, leaders_,
             [&](std::uint64_t id, AlignedView sketch) {
               hold_one();
               table.append(id, table.probe(sketch));
             });
    const SimilarRows similar(table, spare_, [&] { work_.poll(); });
    LshRow earlier = 0;
    std::vector<SimilarPair> found;
    for_each({DedupPass::kCheck, 0.2, 1}, settled_, documents_.size(),
             [&](std::uint64_t id, AlignedView sketch) {
               while (earlier < table.rows() && table.id(earlier) < id)
                 ++earlier;
               found.clear();
               for (const Match& match : similar.matches(sketch, earlier)) {
                 found.push_back({match.id, id, match.jaccard});
               }
               visit(found);
             });
  }

 private:
  // Calls visit(id, sketch) on the involved documents of a range.
  template <class Visit>
  void for_each(const Stretch& stretch, std::uint64_t begin, std::uint64_t end,
                const Visit& visit) const {
    for (std::uint64_t id = begin, seen = 0; id < end; ++id) {
      if (!involved_.test(id)) continue;
      if (seen++ % 64 == 0) {
        work_.report(stretch.pass, stretch.at(static_cast<double>(id) /
                                              static_cast<double>(end)));
      }
      work_.poll();
      const AlignedSketch sketch = documents_.sketch(id);
      visit(id, sketch);
    }
  }

  void hold_one() {
    const std::uint64_t bytes =
        4 * plan_.parameters().size + 24 * plan_.bands();
    ++held_;
    if (bytes > spare_) {
      throw InvalidArgument(
          "the memory is too small for the sketches of " +
          std::to_string(held_) +
          " documents that resemble others; allow more, or decide by the true "
          "similarity, which works in any memory");
    }
    spare_ -= bytes;
  }

  const LshPlan& plan_;
  const DedupDocuments& documents_;
  const DocumentBits& involved_;
  std::uint64_t settled_;
  std::uint64_t leaders_;  // Only documents below this are matched with.
  const DedupWork& work_;
  std::uint64_t spare_;  // Bytes.
  std::uint64_t held_ = 0;
};

}  // namespace

void check_sets(const RecordSort<CandidatePair>& pairs, const DedupSets& sets,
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
                    DocumentBits& cut_short, const DedupEngine::Visit& visit) {
  SketchChecker checker(plan, documents, involved, settled, work);
  if (work.options().pairs) {
    checker.list_pairs(visit);
  } else {
    checker.drop_duplicates(dropped, cut_short, visit);
  }
}

}  // namespace tabsketch::internal
