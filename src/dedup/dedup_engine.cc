#include "tabsketch/dedup_engine.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "src/base/batch.h"
#include "src/dedup/candidates.h"
#include "src/dedup/check.h"
#include "src/dedup/documents.h"
#include "src/dedup/sets.h"
#include "src/dedup/work.h"
#include "tabsketch/error.h"
#include "tabsketch/threads.h"

namespace tabsketch {

std::string_view name_of(DedupPass pass) {
  switch (pass) {
    case DedupPass::kSketch:
      return "sketching";
    case DedupPass::kGroup:
      return "grouping";
    case DedupPass::kLoad:
      return "loading";
    case DedupPass::kCrowds:
      return "searching crowds";
    case DedupPass::kCheck:
      break;
  }
  return "checking";
}

class DedupEngine::State {
 public:
  State(const AlignedParameters& parameters, const DedupOptions& options,
        Fetch fetch, const DedupSelection& selection)
      : rule(parameters, options.lsh, options.crowd_limit),
        work(options, selection),
        documents(rule, work, std::move(fetch)) {}

  void check_open() const {
    if (closed) {
      throw InvalidArgument("the engine has finished, or was stopped");
    }
  }

  void check_id(std::uint64_t id) const {
    if (id >= documents.size()) {
      throw InvalidArgument("there is no document " + std::to_string(id));
    }
  }

  // Runs the passes, with the pairs in the order in which their duplicates were
  // taken. Those of the screen are left out.
  DedupSummary search(const Visit& visit) {
    work.report(DedupPass::kGroup, 0);
    documents.rank(settled);
    const bool is_reordered = documents.has_priorities();
    internal::DocumentBits own_bits(is_reordered ? documents.size() : 0);
    internal::DocumentBits& dropped_ranks = is_reordered ? own_bits : dropped;

    DedupSummary summary;
    std::vector<SimilarPair> placed;
    const Visit tell = [&](std::span<const SimilarPair> pairs) {
      if (is_reordered) pairs = drop_by_position(pairs, placed);
      if (work.selection().remember_originals && !work.options().pairs) {
        for (const auto& pair : pairs) documents.set_original(pair.b, pair.a);
      }
      summary.found += pairs.size();
      if (!pairs.empty()) visit(pairs);
    };
    internal::DedupCandidates candidates(rule, documents, settled, work);
    if (settled > 0 || !work.selection().only_against)
      candidates.search_bands();
    summary.crowded = candidates.late().count();
    if (work.options().estimate) {
      check_sketches(rule.plan(), documents, candidates.involved(), settled,
                     work, dropped_ranks, candidates.cut_short(), tell);
    } else {
      const internal::DedupSets sets(documents, candidates.involved(),
                                     candidates.reused(), work);
      if (summary.crowded > 0) candidates.search_crowds(sets);
      check_sets(candidates.pairs(), sets, documents.size(), work,
                 dropped_ranks, tell);
    }
    documents.mark_cut_short(candidates.cut_short());
    summary.unsure = candidates.cut_short().count_without(dropped_ranks);
    work.report(DedupPass::kCheck, 1);
    return summary;
  }

  // Turns pairs of ranks into pairs of positions, which lie in `placed`.
  std::span<const SimilarPair> drop_by_position(
      std::span<const SimilarPair> pairs, std::vector<SimilarPair>& placed) {
    placed.clear();
    for (const auto& [a, b, jaccard] : pairs) {
      work.poll();
      placed.push_back({documents.position(a), documents.position(b), jaccard});
      dropped.set(placed.back().b);
    }
    return placed;
  }

  // search(), with the pairs in this order.
  DedupSummary search(Order order, const Visit& visit) {
    if (order == Order::kByLater && !documents.has_priorities()) {
      return search(visit);
    }
    DedupSummary summary;
    sort_pairs(order, 0, documents.size(), visit,
               [&](const Visit& to) { summary = search(to); });
    return summary;
  }

  // Passes the screen's pairs in a range, and returns their number.
  std::uint64_t drop_screened(std::uint64_t begin, std::uint64_t end,
                              const Visit& visit) {
    std::uint64_t count = 0;
    documents.visit_screened(begin, end, [&](std::span<const SimilarPair> one) {
      dropped.set(one[0].b);
      ++count;
      visit(one);
    });
    return count;
  }

  DedupSummary search_by_later(const Visit& visit) {
    if (documents.screen_ids() == 0) return search(Order::kByLater, visit);
    std::uint64_t next = 0;
    std::uint64_t screened = 0;
    DedupSummary summary =
        search(Order::kByLater, [&](std::span<const SimilarPair> pairs) {
          for (const SimilarPair& pair : pairs) {
            screened +=
                drop_screened(std::exchange(next, pair.b), pair.b, visit);
            visit({&pair, 1});
          }
        });
    summary.found += screened + drop_screened(next, documents.size(), visit);
    return summary;
  }

  DedupSummary search_by_earlier(const Visit& visit) {
    std::uint64_t screened = 0;
    sort_pairs(Order::kByEarlier, kScreened, documents.screen_ids(), visit,
               [&](const Visit& to) {
                 screened = drop_screened(0, documents.size(), to);
               });
    DedupSummary summary = search(Order::kByEarlier, visit);
    summary.found += screened;
    return summary;
  }

  // Passes on the pairs that `produce` gives, whose `a` is one of `count`
  // numbers from `first`.
  void sort_pairs(Order order, std::uint64_t first, std::uint64_t count,
                  const Visit& visit,
                  const std::function<void(const Visit&)>& produce) const {
    struct Found {
      std::uint64_t both;  // With the one to sort by in the high half.
      double jaccard;

      std::uint64_t key() const { return both; }
    };
    const int turn = order == Order::kByEarlier ? 0 : 32;
    internal::RecordSort<Found> sort(0, count << 32, work.shuffle_space());
    {
      internal::RecordSort<Found>::Writer writer(sort);
      produce([&](std::span<const SimilarPair> all) {
        for (const auto& [a, b, jaccard] : all) {
          writer.push({std::rotl((a - first) << 32 | b, turn), jaccard});
        }
      });
      writer.flush();
    }
    std::vector<SimilarPair> pairs;
    sort.read(work.window(), /*may_cut=*/true, [&](std::span<Found> window) {
      pairs.clear();
      for (const Found& found : window) {
        const std::uint64_t both = std::rotl(found.both, turn);
        pairs.push_back(
            {first + (both >> 32), both & UINT32_MAX, found.jaccard});
      }
      visit(pairs);
    });
  }

  const DedupRule rule;
  const internal::DedupWork work;
  internal::DedupDocuments documents;
  std::uint64_t settled = 0;
  // Also while a call is under way, so that one that throws closes the engine.
  bool closed = false;
  bool searched = false;
  internal::DocumentBits dropped;
};

std::uint64_t DedupEngine::default_memory() {
  static const std::uint64_t available = available_memory();
  return available == 0 ? std::uint64_t{1} << 30
                        : std::max(available / 2, kMinMemory);
}

DedupEngine::DedupEngine(const AlignedParameters& parameters,
                         const DedupOptions& options, Fetch fetch,
                         const DedupSelection& selection)
    : state_(std::make_unique<State>(parameters, options, std::move(fetch),
                                     selection)) {}
DedupEngine::DedupEngine(DedupEngine&& other) noexcept = default;
DedupEngine& DedupEngine::operator=(DedupEngine&& other) noexcept = default;
DedupEngine::~DedupEngine() = default;

const LshPlan& DedupEngine::plan() const { return state_->rule.plan(); }
std::uint64_t DedupEngine::size() const { return state_->documents.size(); }
DedupBatch DedupEngine::batch() const { return state_->documents.batch(); }

void DedupEngine::add(DedupBatch& batch) {
  internal::DedupDocuments& documents = state_->documents;
  state_->check_open();
  const std::uint64_t first = documents.reserve(documents.size_of(batch));
  state_->closed = true;
  documents.store(first, batch);
  state_->closed = false;
}

void DedupEngine::add_texts(const Shingler& shingler,
                            std::span<const std::string_view> texts,
                            bool fetchable,
                            std::span<const DedupPriority> priorities,
                            std::span<const std::string> labels) {
  state_->check_open();
  const DedupKeep keep = state_->work.selection().keep;
  if (!priorities.empty()) {
    if (keep != DedupKeep::kHighest) {
      throw InvalidArgument("priorities need DedupKeep::kHighest");
    }
    internal::check_length("priorities", priorities.size(), texts.size());
  }
  if (!labels.empty()) {
    internal::check_length("labels", labels.size(), texts.size());
  }
  const std::uint64_t first = state_->documents.reserve(texts.size());
  state_->closed = true;
  // A task is about 128 KB of text. Each text costs as much as 128 bytes more.
  std::vector<std::size_t> starts = {0};
  for (std::size_t i = 0, bytes = 0; i < texts.size(); ++i) {
    bytes += texts[i].size() + 128;
    if (bytes < std::size_t{1} << 17 && i + 1 < texts.size()) continue;
    starts.push_back(i + 1);
    bytes = 0;
  }
  struct alignas(64) Sketcher {
    DedupBatch batch;
    std::vector<std::uint64_t> keys;
  };
  std::vector<Sketcher> sketchers(state_->work.threads(), {batch(), {}});
  state_->work.run(
      {DedupPass::kSketch}, starts.size() - 1, 1,
      [&](std::size_t worker, std::uint64_t task, std::uint64_t /*end*/) {
        Sketcher& own = sketchers[worker];
        for (std::size_t i = starts[task]; i < starts[task + 1]; ++i) {
          if (state_->documents.has_screen()) state_->work.poll();
          own.keys.clear();
          shingler.append_keys(texts[i], own.keys);
          own.batch.add(
              own.keys, labels.empty() ? std::string_view() : labels[i],
              fetchable,
              keep == DedupKeep::kLongest ? DedupPriority::length_of(texts[i])
              : priorities.empty()        ? DedupPriority()
                                          : priorities[i]);
        }
        state_->documents.store(first + starts[task], own.batch);
      });
  state_->closed = false;
}

void DedupEngine::keep_all_so_far() {
  state_->check_open();
  if (state_->documents.has_screen()) {
    throw InvalidArgument("keep_all_so_far() must come before screen_with()");
  }
  state_->settled = size();
}

void DedupEngine::screen_with(Screen screen, std::uint64_t ids) {
  state_->check_open();
  if (state_->work.options().pairs) {
    throw InvalidArgument(
        "a screen gives each document's best match, so it cannot list pairs");
  }
  state_->documents.screen_with(std::move(screen), ids);
}

DedupSummary DedupEngine::finish(const Visit& visit, Order order) {
  state_->check_open();
  state_->closed = true;
  state_->dropped = internal::DocumentBits(size());
  state_->searched = true;
  return order == Order::kByLater ? state_->search_by_later(visit)
                                  : state_->search_by_earlier(visit);
}

std::string DedupEngine::label(std::uint64_t id) const {
  state_->check_id(id);
  return state_->documents.label(id);
}

bool DedupEngine::is_duplicate(std::uint64_t id) const {
  state_->check_id(id);
  return state_->searched && state_->dropped.test(id);
}

std::optional<std::uint64_t> DedupEngine::original_of(std::uint64_t id) const {
  if (!state_->work.selection().remember_originals) {
    throw InvalidArgument("original_of() needs the option remember_originals");
  }
  if (!is_duplicate(id)) return std::nullopt;
  return state_->documents.original(id);
}

std::vector<SimilarPair> dedup(std::span<const std::string_view> texts,
                               const DedupOptions& options,
                               const TextOptions& text, DedupKeep keep) {
  if (keep == DedupKeep::kHighest) {
    throw InvalidArgument("priorities need a DedupEngine");
  }
  const TextSketcher sketcher(text);
  DedupEngine engine(sketcher.parameters(), options,
                     [&](std::uint64_t id, std::string_view /*label*/,
                         std::vector<std::uint64_t>& keys) {
                       sketcher.shingler().append_keys(texts[id], keys);
                     },
                     {.keep = keep});
  engine.add_texts(sketcher.shingler(), texts, /*fetchable=*/true);
  std::vector<SimilarPair> all;
  engine.finish([&](std::span<const SimilarPair> pairs) {
    all.insert(all.end(), pairs.begin(), pairs.end());
  });
  return all;
}

}  // namespace tabsketch
