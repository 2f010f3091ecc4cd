#include "tabsketch/dedup_rule.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "src/base/batch.h"
#include "src/dedup/linker.h"
#include "src/dedup/rare_keys.h"
#include "src/lsh/key_set.h"

namespace tabsketch {
namespace {

template <class T>
void sort_distinct(std::vector<T>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

DedupLinks link_entries(std::vector<DedupEntry> entries,
                        const internal::LinkLimits& limits) {
  std::sort(entries.begin(), entries.end(), [](const auto& x, const auto& y) {
    return std::tie(x.key, x.id) < std::tie(y.key, y.id);
  });
  DedupLinks links;
  internal::Linker linker(limits);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const DedupEntry& entry = entries[i];
    if (i > 0 && entries[i - 1].key == entry.key) {
      linker.probe(entry, [&](std::uint64_t earlier) {
        links.candidates.push_back({entry.id, earlier});
      });
    } else if (i + 1 == entries.size() || entries[i + 1].key != entry.key) {
      continue;
    }
    if (!linker.lead(entry)) links.late.push_back(entry.id);
  }
  sort_distinct(links.candidates);
  sort_distinct(links.late);
  return links;
}

}  // namespace

DedupRule::DedupRule(const AlignedParameters& parameters,
                     const LshOptions& options, std::size_t crowd_limit)
    : plan_(parameters, options),
      sketcher_(parameters),
      crowd_limit_(crowd_limit) {
  internal::check_range("the crowd limit", crowd_limit, 1, kMaxCrowdLimit);
}

void DedupRule::band_entries(std::uint64_t id,
                             std::span<const std::uint64_t> keys,
                             std::vector<DedupEntry>& out) const {
  if (keys.empty()) return;
  const std::uint64_t fingerprint = internal::fingerprint_of(keys) >> 32;
  for (const std::uint64_t key : plan_.band_keys(sketcher_.sketch(keys))) {
    out.push_back({key, id, fingerprint, 0});
  }
}

DedupLinks DedupRule::link_bands(std::vector<DedupEntry> entries) const {
  return link_entries(std::move(entries),
                      internal::LinkLimits::for_bands(crowd_limit_));
}

void DedupRule::count_keys(std::span<const std::uint64_t> keys,
                           std::span<std::uint32_t> counters) {
  internal::check_length("counters", counters.size(), kCounters);
  internal::KeySet set;
  set.assign(keys);
  for (const std::uint64_t key : set.keys()) {
    ++counters[internal::counter_of(key)];
  }
}

void DedupRule::crowd_entries(std::uint64_t id,
                              std::span<const std::uint64_t> keys,
                              std::span<const std::uint32_t> counters,
                              std::vector<DedupEntry>& out) const {
  internal::check_length("counters", counters.size(), kCounters);
  internal::KeySet set;
  set.assign(keys);
  internal::append_crowd_entries(id, set.keys(), counters, plan_.threshold(),
                                 out);
}

DedupLinks DedupRule::link_crowds(std::vector<DedupEntry> entries) const {
  DedupLinks links = link_entries(
      std::move(entries), internal::LinkLimits::for_crowds(crowd_limit_));
  links.late.clear();
  return links;
}

std::vector<double> DedupRule::similarities(
    std::span<const std::uint64_t> keys,
    std::span<const std::span<const std::uint64_t>> others) const {
  internal::KeySet set;
  set.assign(keys);
  std::vector<double> result;
  result.reserve(others.size());
  for (const std::span<const std::uint64_t> other : others) {
    result.push_back(set.jaccard_with_repeats(other, plan_.threshold()));
  }
  return result;
}

}  // namespace tabsketch
