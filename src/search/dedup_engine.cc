#include "tabsketch/dedup_engine.h"

#include <algorithm>
#include <utility>

#include "src/search/dedup_candidates.h"
#include "src/search/dedup_check.h"
#include "src/search/dedup_documents.h"
#include "src/search/dedup_sets.h"
#include "src/search/dedup_work.h"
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
        Fetch fetch)
      : rule(parameters, options.lsh, options.crowd_limit),
        work(options),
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

  // Runs the passes, with the pairs in order of the later document.
  DedupSummary search(const Visit& visit) {
    DedupSummary summary;
    const Visit count = [&](std::span<const SimilarPair> pairs) {
      summary.found += pairs.size();
      if (!pairs.empty()) visit(pairs);
    };
    internal::DedupCandidates candidates(rule, documents, settled, work);
    candidates.search_bands();
    summary.crowded = candidates.late().count();
    if (work.options().estimate) {
      check_sketches(rule.plan(), documents, candidates.involved(), settled,
                     work, dropped, count);
    } else {
      const internal::DedupSets sets(documents, candidates.involved(), work);
      if (summary.crowded > 0) candidates.search_crowds(sets);
      check_sets(candidates.pairs(), sets, documents.size(), work, dropped,
                 count);
    }
    summary.unsure = candidates.cut_short().count_without(dropped);
    work.report(DedupPass::kCheck, 1);
    return summary;
  }

  DedupSummary search_by_earlier(const Visit& visit) {
    struct Found {
      std::uint32_t document;
      std::uint32_t later;
      double jaccard;
    };
    internal::DocumentSort<Found> sort(
        documents.size(), work.shuffle_space(work.growing_spool()));
    internal::DocumentSort<Found>::Writer writer(sort);
    const DedupSummary summary = search([&](std::span<const SimilarPair> all) {
      for (const SimilarPair& pair : all) {
        writer.push({static_cast<std::uint32_t>(pair.a),
                     static_cast<std::uint32_t>(pair.b), pair.jaccard});
      }
    });
    writer.flush();
    std::vector<SimilarPair> pairs;
    sort.read(work.window(), /*may_cut=*/true, [&](std::span<Found> window) {
      pairs.clear();
      for (const Found& found : window) {
        pairs.push_back({found.document, found.later, found.jaccard});
      }
      visit(pairs);
    });
    return summary;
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
                         const DedupOptions& options, Fetch fetch)
    : state_(std::make_unique<State>(parameters, options, std::move(fetch))) {}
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
                            bool fetchable) {
  state_->check_open();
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
          own.keys.clear();
          shingler.append_keys(texts[i], own.keys);
          own.batch.add(own.keys, {}, fetchable);
        }
        state_->documents.store(first + starts[task], own.batch);
      });
  state_->closed = false;
}

void DedupEngine::keep_all_so_far() {
  state_->check_open();
  state_->settled = size();
}

DedupSummary DedupEngine::finish(const Visit& visit, Order order) {
  state_->check_open();
  state_->closed = true;
  state_->dropped = internal::DocumentBits(size());
  state_->searched = true;
  return order == Order::kByLater ? state_->search(visit)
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

std::vector<SimilarPair> dedup(std::span<const std::string_view> texts,
                               const DedupOptions& options,
                               const TextOptions& text) {
  const TextSketcher sketcher(text);
  DedupEngine engine(sketcher.parameters(), options,
                     [&](std::uint64_t id, std::string_view /*label*/,
                         std::vector<std::uint64_t>& keys) {
                       sketcher.shingler().append_keys(texts[id], keys);
                     });
  engine.add_texts(sketcher.shingler(), texts, /*fetchable=*/true);
  std::vector<SimilarPair> all;
  engine.finish([&](std::span<const SimilarPair> pairs) {
    all.insert(all.end(), pairs.begin(), pairs.end());
  });
  return all;
}

}  // namespace tabsketch
