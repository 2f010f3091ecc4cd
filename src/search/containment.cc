// A query that holds enough of a set holds one of its rarest keys. Only those
// are indexed, and a set that one of them leads to is then counted in full.

#include "tabsketch/containment.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <string>
#include <utility>

#include "src/search/key_set.h"
#include "src/search/rare_keys.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/error.h"

namespace tabsketch {

struct ContainmentIndex::Tables {
  struct Posting {
    std::uint64_t hash;  // spread_key() of a rare key.
    std::uint64_t id;
  };

  std::span<const std::uint64_t> set(std::uint64_t id) const {
    return std::span(keys).subspan(offsets[id], offsets[id + 1] - offsets[id]);
  }

  // The top bits of a hash choose a bucket, and the next six a bit of its word
  // in `filter`. Nearly all of a query's keys go no further than that.
  std::size_t bucket(std::uint64_t hash) const { return hash >> shift; }
  std::uint64_t bit(std::uint64_t hash) const {
    return std::uint64_t{1} << (hash >> (shift - 6)) % 64;
  }

  double share = 0;
  std::vector<std::uint64_t> keys;  // Distinct within each set.
  std::vector<std::uint64_t> offsets;
  std::vector<Posting> postings;  // By hash.
  int shift = 0;
  std::vector<std::uint64_t> filter;
  std::vector<std::size_t> starts;  // Each bucket's first posting.
};

ContainmentIndex::ContainmentIndex(std::vector<std::uint64_t> keys,
                                   std::vector<std::uint64_t> offsets,
                                   double share) {
  if (!(share > 0 && share <= 1)) {
    throw InvalidArgument("the containment is " + std::to_string(share) +
                          ", but must be above 0 and at most 1");
  }
  const std::size_t sets = count_sets(offsets, keys.size());
  std::vector<std::uint32_t> counters(DedupRule::kCounters);
  internal::KeySet set;
  std::size_t size = 0;
  std::size_t postings = 0;
  for (std::size_t id = 0; id < sets; ++id) {
    set.assign(
        std::span(keys).subspan(offsets[id], offsets[id + 1] - offsets[id]));
    offsets[id] = size;
    for (const std::uint64_t key : set.keys()) {
      keys[size++] = key;
      ++counters[internal::counter_of(key)];
    }
    postings +=
        set.keys().size() - internal::fewest_keys(set.keys().size(), share) + 1;
  }
  offsets[sets] = size;

  const auto tables = std::make_shared<Tables>();
  tables->share = share;
  tables->keys = std::move(keys);
  tables->offsets = std::move(offsets);
  tables->postings.reserve(postings);
  for (std::size_t id = 0; id < sets; ++id) {
    for (const auto& [count, key] :
         internal::rarest_keys(tables->set(id), counters, share)) {
      tables->postings.push_back({internal::spread_key(key), id});
    }
  }
  std::ranges::sort(tables->postings, {}, &Tables::Posting::hash);

  const std::size_t buckets = std::bit_ceil(postings / 4 + 1024);
  tables->shift = 64 - std::countr_zero(buckets);
  tables->filter.resize(buckets);
  tables->starts.resize(buckets + 1);
  for (const Tables::Posting& posting : tables->postings) {
    tables->filter[tables->bucket(posting.hash)] |= tables->bit(posting.hash);
    ++tables->starts[tables->bucket(posting.hash) + 1];
  }
  std::partial_sum(tables->starts.begin(), tables->starts.end(),
                   tables->starts.begin());
  tables_ = tables;
}

std::optional<Contained> ContainmentIndex::find(
    std::span<const std::uint64_t> keys) const {
  const Tables& tables = *tables_;
  const auto distinct = [](auto& items) {
    std::ranges::sort(items);
    items.erase(std::unique(items.begin(), items.end()), items.end());
  };
  // Ranges of postings first, so that a key that repeats costs its range once.
  std::vector<std::pair<const Tables::Posting*, const Tables::Posting*>> hits;
  for (const std::uint64_t key : keys) {
    const std::uint64_t hash = internal::spread_key(key);
    const std::size_t bucket = tables.bucket(hash);
    if ((tables.filter[bucket] & tables.bit(hash)) == 0) continue;
    const auto [begin, end] = std::equal_range(
        tables.postings.data() + tables.starts[bucket],
        tables.postings.data() + tables.starts[bucket + 1],
        Tables::Posting{hash, 0},
        [](const auto& x, const auto& y) { return x.hash < y.hash; });
    if (begin != end) hits.emplace_back(begin, end);
  }
  if (hits.empty()) return std::nullopt;
  distinct(hits);
  std::vector<std::uint64_t> candidates;
  for (auto [posting, end] : hits) {
    for (; posting != end; ++posting) candidates.push_back(posting->id);
  }
  distinct(candidates);

  internal::KeySet query;
  query.assign(keys);
  std::optional<Contained> best;
  for (const std::uint64_t id : candidates) {
    const std::span<const std::uint64_t> set = tables.set(id);
    const std::size_t held = query.overlap(
        set,
        internal::fewest_keys(set.size(), best ? best->share : tables.share));
    const double share =
        static_cast<double>(held) / static_cast<double>(set.size());
    if (share > (best ? best->share : 0)) best = {id, share};
    if (share == 1) break;
  }
  return best;
}

std::size_t ContainmentIndex::memory_usage() const {
  const Tables& tables = *tables_;
  return 8 * (tables.keys.capacity() + tables.offsets.capacity() +
              tables.filter.capacity() + tables.starts.capacity()) +
         sizeof(Tables::Posting) * tables.postings.capacity();
}

}  // namespace tabsketch
