#include "tabsketch/lsh.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <tuple>

#include "src/base/batch.h"
#include "src/base/poll.h"
#include "src/lsh/lsh_table.h"
#include "src/lsh/similar_rows.h"
#include "src/sketch/parameters.h"
#include "tabsketch/error.h"

namespace tabsketch {

using internal::kNoRow;
using internal::LshRow;
using internal::LshTable;

namespace {

void check_id_free(const LshIndex& index, std::uint64_t id) {
  if (index.contains(id)) {
    throw InvalidArgument("id " + std::to_string(id) +
                          " is in the index already");
  }
}

std::string describe_plan(const LshPlan& plan) {
  return std::to_string(plan.bands()) +
         (plan.scheme() == LshScheme::kSampled ? " sampled" : "") +
         " bands of " + std::to_string(plan.rows()) + " for threshold " +
         std::to_string(plan.threshold());
}

}  // namespace

LshIndex::LshIndex(const LshPlan& plan)
    : table_(std::make_unique<LshTable>(plan)) {}
LshIndex::LshIndex(const LshIndex& other)
    : table_(std::make_unique<LshTable>(*other.table_)),
      metadata_(other.metadata_) {}
LshIndex::LshIndex(LshIndex&& other) noexcept = default;
LshIndex::~LshIndex() = default;

LshIndex& LshIndex::operator=(LshIndex other) noexcept {
  table_.swap(other.table_);
  metadata_.swap(other.metadata_);
  return *this;
}

const LshPlan& LshIndex::plan() const { return table_->plan(); }
std::size_t LshIndex::size() const { return table_->size(); }

bool LshIndex::contains(std::uint64_t id) const {
  return table_->find(id) != kNoRow;
}

std::vector<std::uint64_t> LshIndex::ids() const {
  std::vector<std::uint64_t> ids;
  ids.reserve(size());
  for (LshRow row = 0; row < table_->rows(); ++row) {
    if (!table_->removed(row)) ids.push_back(table_->id(row));
  }
  std::sort(ids.begin(), ids.end());
  return ids;
}

AlignedSketch LshIndex::sketch(std::uint64_t id) const {
  const LshRow row = table_->find(id);
  if (row == kNoRow) {
    throw InvalidArgument("id " + std::to_string(id) + " is not in the index");
  }
  return table_->sketch(row);
}

std::size_t LshIndex::memory_usage() const {
  return table_->memory_usage() + metadata_.capacity();
}

void LshIndex::insert(std::uint64_t id, AlignedView sketch) {
  const auto probe = table_->probe(sketch);
  check_id_free(*this, id);
  table_->append(id, probe);
}

void LshIndex::insert(std::span<const std::uint64_t> ids,
                      const AlignedBatch& sketches, const Poll& poll) {
  internal::SparsePoll step(poll, internal::kRowsPerPoll);
  internal::check_alike(plan().parameters(), sketches.parameters());
  internal::check_length("ids", ids.size(), sketches.size());
  std::vector<std::uint64_t> sorted(ids.begin(), ids.end());
  std::sort(sorted.begin(), sorted.end());
  if (const auto twice = std::adjacent_find(sorted.begin(), sorted.end());
      twice != sorted.end()) {
    throw InvalidArgument("id " + std::to_string(*twice) + " is given twice");
  }
  for (const std::uint64_t id : ids) {
    step();
    check_id_free(*this, id);
  }
  table_->all_or_none([&] {
    for (std::size_t i = 0; i < ids.size(); ++i) {
      step();
      table_->append(ids[i], table_->probe(sketches[i]));
    }
  });
}

bool LshIndex::remove(std::uint64_t id) {
  const LshRow row = table_->find(id);
  if (row != kNoRow) table_->remove(row);
  return row != kNoRow;
}

void LshIndex::merge(const LshIndex& other, const Poll& poll) {
  internal::SparsePoll step(poll, internal::kRowsPerPoll);
  internal::check_alike(plan().parameters(), other.plan().parameters());
  if (plan() != other.plan()) {
    throw UnlikeSketches(
        "the indexes differ in plan: " + describe_plan(plan()) + ", and " +
        describe_plan(other.plan()));
  }
  const LshTable& source = *other.table_;
  std::vector<LshRow> fresh;
  for (LshRow row = 0; row < source.rows(); ++row) {
    step();
    if (source.removed(row)) continue;
    const LshRow ours = table_->find(source.id(row));
    if (ours == kNoRow) {
      fresh.push_back(row);
    } else if (table_->sketch(ours) != source.sketch(row)) {
      throw InvalidArgument("id " + std::to_string(source.id(row)) +
                            " stands for different sketches in the indexes");
    }
  }
  table_->all_or_none([&] {
    for (const LshRow row : fresh) {
      step();
      table_->append(source.id(row), table_->probe(source.sketch(row)));
    }
  });
}

std::vector<Match> LshIndex::candidates(AlignedView sketch) const {
  auto probe = table_->probe(sketch);
  std::vector<Match> matches;
  for (const LshRow row : table_->candidates(probe)) {
    matches.push_back({table_->id(row), table_->similarity(probe, row)});
  }
  std::sort(matches.begin(), matches.end(), [](const Match& x, const Match& y) {
    return std::tie(y.jaccard, x.id) < std::tie(x.jaccard, y.id);
  });
  return matches;
}

std::vector<Match> LshIndex::query(AlignedView sketch) const {
  std::vector<Match> matches = candidates(sketch);
  std::erase_if(matches, [&](const Match& match) {
    return match.jaccard < plan().threshold();
  });
  return matches;
}

std::vector<Match> LshIndex::top_k(AlignedView sketch, std::size_t k) const {
  std::vector<Match> matches = candidates(sketch);
  matches.resize(std::min(k, matches.size()));
  return matches;
}

// The paper samples one of the first C L entries when there are that many.
// Trying them all has the same order of cost, and finds whatever a sample
// would. Taking the bands by turns keeps one crowded band from using up the
// budget.
std::optional<Match> LshIndex::query_any(AlignedView sketch, double j2) const {
  if (!(j2 >= 0 && j2 < plan().threshold())) {
    throw InvalidArgument("j2 is " + std::to_string(j2) +
                          ", but must be at least 0 and below the threshold");
  }
  const auto probe = table_->probe(sketch);
  if (probe.empty) return std::nullopt;
  std::vector<LshRow> next(plan().bands());
  for (std::size_t band = 0; band < next.size(); ++band) {
    next[band] = table_->band(band).newest(probe.keys[band]);
  }
  std::size_t budget = 8 * next.size();
  for (bool more = true; more;) {
    more = false;
    for (std::size_t band = 0; band < next.size() && budget > 0; ++band) {
      const LshRow row = next[band];
      if (row == kNoRow) continue;
      next[band] = table_->band(band).before(row);
      more = true;
      if (table_->removed(row)) continue;
      --budget;
      const double estimate = table_->similarity(probe, row);
      if (estimate >= (plan().threshold() + j2) / 2) {
        return Match{table_->id(row), estimate};
      }
    }
  }
  return std::nullopt;
}

std::vector<SimilarPair> LshIndex::pairs(std::size_t threads,
                                         const Poll& poll) const {
  const LshTable& table = *table_;
  const internal::SimilarRows similar(table, UINT64_MAX, [&] {
    if (poll) poll();
  });
  std::vector<SimilarPair> all;
  std::mutex mutex;
  parallel_for(table.rows(), 64, threads,
               [&](std::size_t begin, std::size_t end) {
                 std::vector<SimilarPair> found;
                 for (auto row = static_cast<LshRow>(begin); row < end; ++row) {
                   if (poll) poll();
                   if (table.removed(row)) continue;
                   for (const auto [id, estimate] :
                        similar.matches(table.sketch(row), row)) {
                     const auto [a, b] = std::minmax({table.id(row), id});
                     found.push_back({a, b, estimate});
                   }
                 }
                 const std::lock_guard lock(mutex);
                 all.insert(all.end(), found.begin(), found.end());
               });
  internal::SparsePoll step(poll, 1 << 20);
  std::sort(all.begin(), all.end(), [&](const auto& x, const auto& y) {
    step();
    return std::tie(x.a, x.b) < std::tie(y.a, y.b);
  });
  return all;
}

bool operator==(const LshIndex& a, const LshIndex& b) {
  if (a.plan() != b.plan() || a.metadata_ != b.metadata_ ||
      a.size() != b.size()) {
    return false;
  }
  for (LshRow row = 0; row < a.table_->rows(); ++row) {
    if (a.table_->removed(row)) continue;
    const LshRow other = b.table_->find(a.table_->id(row));
    if (other == kNoRow || a.table_->sketch(row) != b.table_->sketch(other)) {
      return false;
    }
  }
  return true;
}

bool separate(AlignedView a, AlignedView b, double gamma, std::size_t r) {
  internal::check_alike(a.parameters(), b.parameters());
  if (!(gamma >= 0 && gamma <= 1)) {
    throw InvalidArgument("gamma is " + std::to_string(gamma) +
                          ", but must be from 0 to 1");
  }
  if (r < 1 || r > a.size()) {
    throw InvalidArgument("r is " + std::to_string(r) +
                          ", but must be from 1 to the sketch size, " +
                          std::to_string(a.size()));
  }
  double agreeing = 0;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    if (a.slots()[i - 1] == b.slots()[i - 1]) ++agreeing;
    // Cubed, the test needs no root.
    const auto seen = static_cast<double>(i);
    const double lead = agreeing - seen * gamma;
    if (i >= r && lead * lead * lead <= seen * seen) return false;
  }
  return true;
}

}  // namespace tabsketch
