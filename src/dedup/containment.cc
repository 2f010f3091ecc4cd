// A query that holds enough of a set holds one of its rarest keys. Only those
// are indexed, and a set that one of them leads to is then counted in full.
//
// Order a set's keys from the rarest. If the first that a query holds is k, the
// query holds nothing of the set but a part of its *tail*: k and the keys after
// it. Two things follow, which keep a prompt that many sets share from making
// all of them candidates.
// - The tail's share of the set is a bound. A key lists its sets by that bound,
//   and a search stops where the bound cannot beat its best match.
// - Of the sets that have the same tail, the smallest has the largest share. A
//   key lists only that one.

#include "tabsketch/containment.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <string>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "src/base/poll.h"
#include "src/dedup/rare_keys.h"
#include "src/lsh/key_set.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/error.h"

namespace tabsketch {
namespace internal {

// A key's count is the lesser of two counters. With one, a set's own key would
// now and then share it with a prompt's, and so give the set another tail.
class KeyCounts {
 public:
  void add(std::uint64_t key) {
    ++counters_[counter_of(key)];
    ++counters_[other_counter_of(key)];
  }

  RareKeys rarest(std::span<const std::uint64_t> set, double share) const {
    RareKeys keys;
    keys.reserve(set.size());
    for (const std::uint64_t key : set) {
      keys.emplace_back(std::min(counters_[counter_of(key)],
                                 counters_[other_counter_of(key)]),
                        key);
    }
    keep_rarest(keys, share);
    return keys;
  }

 private:
  static std::size_t other_counter_of(std::uint64_t key) {
    return (spread_key(key) >> 24) % DedupRule::kCounters;
  }

  std::vector<std::uint32_t> counters_ =
      std::vector<std::uint32_t>(DedupRule::kCounters);
};

}  // namespace internal

void ContainmentSets::add(std::span<const std::uint64_t> keys) {
  keys_.insert(keys_.end(), keys.begin(), keys.end());
  offsets_.push_back(keys_.size());
  if (keys.size() == 1) ++single_keys_;
}

// A vector that grows holds its keys twice for a moment.
std::uint64_t ContainmentSets::memory_needed(double share) const {
  return static_cast<std::uint64_t>(static_cast<double>(keys_.size()) *
                                    (16 + 28 * (1 - share))) +
         44 * size();
}

ContainmentIndex ContainmentSets::index(double share,
                                        const std::function<void()>& poll) && {
  return {std::move(keys_), std::move(offsets_), share, poll};
}

struct ContainmentIndex::Tables {
  struct Posting {
    std::uint64_t hash;  // spread_key() of a rare key.
    std::uint32_t id;
    std::uint32_t tail;  // The number of its keys.
  };

  std::span<const std::uint64_t> set(std::uint64_t id) const {
    return std::span(keys).subspan(offsets[id], offsets[id + 1] - offsets[id]);
  }
  std::size_t sets() const { return offsets.size() - 1; }

  // The best that a set can be, if this is its first key that a query holds.
  Contained bound(const Posting& posting) const {
    return {posting.id,
            posting.tail / static_cast<double>(set(posting.id).size())};
  }
  static bool beats(const Contained& x, const Contained& y) {
    return std::tie(y.share, x.id) < std::tie(x.share, y.id);
  }

  // The top bits of a hash choose a bucket, and the next six a bit of its word
  // in `filter`. Nearly all of a query's keys go no further than that.
  std::size_t bucket(std::uint64_t hash) const { return hash >> shift; }
  std::uint64_t bit(std::uint64_t hash) const {
    return std::uint64_t{1} << (hash >> (shift - 6)) % 64;
  }

  // The steps of building. `poll` is told the keys worked on.
  using Poll = internal::SparsePoll;
  internal::KeyCounts drop_repeats(Poll& poll);
  void list_rare_keys(const internal::KeyCounts& counts, Poll& poll);
  void order_buckets(std::span<const std::uint64_t> tail_hashes, Poll& poll);

  double share = 0;
  std::vector<std::uint64_t> keys;  // Distinct within each set.
  std::vector<std::uint64_t> offsets;
  std::vector<Posting> postings;  // By hash, and then the best bound first.
  int shift = 0;
  std::vector<std::uint64_t> filter;
  std::vector<std::size_t> starts;  // Each bucket's first posting.
};

internal::KeyCounts ContainmentIndex::Tables::drop_repeats(Poll& poll) {
  internal::KeyCounts counts;
  internal::KeySet distinct;
  std::size_t size = 0;
  for (std::size_t id = 0; id < sets(); ++id) {
    poll(set(id).size());
    distinct.assign(set(id));
    offsets[id] = size;
    for (const std::uint64_t key : distinct.keys()) {
      keys[size++] = key;
      counts.add(key);
    }
  }
  offsets.back() = size;
  return counts;
}

// A counting sort into the buckets, which so finds the rarest keys twice.
void ContainmentIndex::Tables::list_rare_keys(const internal::KeyCounts& counts,
                                              Poll& poll) {
  std::size_t count = 0;
  for (std::size_t id = 0; id < sets(); ++id) {
    count += set(id).size() - internal::fewest_keys(set(id).size(), share) + 1;
  }
  const std::size_t buckets = std::bit_ceil(count / 4 + 1024);
  shift = 64 - std::countr_zero(buckets);
  starts.resize(buckets + 1);
  for (std::size_t id = 0; id < sets(); ++id) {
    poll(set(id).size());
    for (const auto& rare : counts.rarest(set(id), share)) {
      ++starts[bucket(internal::spread_key(rare.second))];
    }
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  postings.resize(starts.back());
  std::vector<std::uint64_t> tail_hashes(postings.size());
  const auto term = [](std::uint64_t key) {
    return internal::fingerprint_of({&key, 1});
  };
  for (std::uint32_t id = 0; id < sets(); ++id) {
    poll(set(id).size());
    auto tail = static_cast<std::uint32_t>(set(id).size());
    std::uint64_t tail_hash = 0;
    for (const std::uint64_t key : set(id)) tail_hash += term(key);
    for (const auto& rare : counts.rarest(set(id), share)) {
      const std::uint64_t hash = internal::spread_key(rare.second);
      const std::size_t at = --starts[bucket(hash)];
      postings[at] = {hash, id, tail--};
      tail_hashes[at] = tail_hash;
      tail_hash -= term(rare.second);
    }
  }
  order_buckets(tail_hashes, poll);
}

void ContainmentIndex::Tables::order_buckets(
    std::span<const std::uint64_t> tail_hashes, Poll& poll) {
  const auto in_order = [&](const Posting& x, const Posting& y) {
    return x.hash != y.hash ? x.hash < y.hash : beats(bound(x), bound(y));
  };
  filter.resize(starts.size() - 1);
  std::vector<std::pair<std::uint64_t, Posting>> by_tail;
  std::size_t size = 0;
  for (std::size_t at = 0; at < filter.size(); ++at) {
    by_tail.clear();
    for (std::size_t i = starts[at]; i < starts[at + 1]; ++i) {
      by_tail.emplace_back(tail_hashes[i], postings[i]);
    }
    poll(by_tail.size());
    std::ranges::sort(by_tail, [&](const auto& x, const auto& y) {
      return x.first != y.first ? x.first < y.first
                                : in_order(x.second, y.second);
    });
    starts[at] = size;
    for (std::size_t i = 0; i < by_tail.size(); ++i) {
      if (i > 0 && by_tail[i].first == by_tail[i - 1].first) continue;
      postings[size++] = by_tail[i].second;
      filter[at] |= bit(by_tail[i].second.hash);
    }
    std::sort(postings.data() + starts[at], postings.data() + size, in_order);
  }
  starts.back() = size;
  postings.resize(size);
}

ContainmentIndex::ContainmentIndex(std::vector<std::uint64_t> keys,
                                   std::vector<std::uint64_t> offsets,
                                   double share,
                                   const std::function<void()>& poll) {
  if (!(share > 0 && share <= 1)) {
    throw InvalidArgument("the containment is " + std::to_string(share) +
                          ", but must be above 0 and at most 1");
  }
  if (count_sets(offsets, keys.size()) > UINT32_MAX) {
    throw InvalidArgument("there must be fewer than 2^32 sets");
  }
  const auto tables = std::make_shared<Tables>();
  tables->share = share;
  tables->keys = std::move(keys);
  tables->offsets = std::move(offsets);
  Tables::Poll count(poll, 1 << 16);
  tables->list_rare_keys(tables->drop_repeats(count), count);
  tables_ = tables;
}

std::size_t ContainmentIndex::size() const { return tables_->sets(); }

std::optional<Contained> ContainmentIndex::find(
    std::span<const std::uint64_t> keys) const {
  const std::optional<Match> best = search(keys, SIZE_MAX).match;
  if (!best) return std::nullopt;
  return Contained{best->id, best->jaccard};
}

DedupEngine::Screened ContainmentIndex::search(
    std::span<const std::uint64_t> keys, std::size_t limit) const {
  const Tables& tables = *tables_;
  using List = std::span<const Tables::Posting>;
  std::vector<List> lists;
  for (const std::uint64_t key : keys) {
    const std::uint64_t hash = internal::spread_key(key);
    const std::size_t bucket = tables.bucket(hash);
    if ((tables.filter[bucket] & tables.bit(hash)) == 0) continue;
    // Clang 14 cannot compile libstdc++'s subrange, and so its equal_range.
    const List all(tables.postings.data() + tables.starts[bucket],
                   tables.postings.data() + tables.starts[bucket + 1]);
    constexpr auto kHash = &Tables::Posting::hash;
    const List list(std::ranges::lower_bound(all, hash, {}, kHash),
                    std::ranges::upper_bound(all, hash, {}, kHash));
    if (!list.empty()) lists.push_back(list);
  }
  if (lists.empty()) return {};
  // Short lists first: a match among them spares most of the long ones. A key
  // that repeats costs its list once.
  const auto place = [](List list) {
    return std::pair(list.size(), list.data());
  };
  std::ranges::sort(lists, {}, place);
  const auto same = [](List a, List b) { return a.data() == b.data(); };
  lists.erase(std::unique(lists.begin(), lists.end(), same), lists.end());

  internal::KeySet query;
  query.assign(keys);
  constexpr std::uint64_t kNone = UINT64_MAX;
  Contained best = {kNone, tables.share};
  std::optional<Contained> hidden;  // The best bound beyond the limit.
  std::unordered_set<std::uint32_t> counted;
  for (const List list : lists) {
    for (std::size_t i = 0; i < list.size(); ++i) {
      const Contained bound = tables.bound(list[i]);
      if (!Tables::beats(bound, best)) break;
      if (i == limit) {
        if (!hidden || Tables::beats(bound, *hidden)) hidden = bound;
        break;
      }
      if (!counted.insert(list[i].id).second) continue;
      const std::span<const std::uint64_t> set = tables.set(list[i].id);
      const std::size_t held =
          query.overlap(set, internal::fewest_keys(set.size(), best.share));
      const Contained found = {list[i].id, static_cast<double>(held) /
                                               static_cast<double>(set.size())};
      if (Tables::beats(found, best)) best = found;
    }
  }
  DedupEngine::Screened result({}, hidden && Tables::beats(*hidden, best));
  if (best.id != kNone) result.match = {best.id, best.share};
  return result;
}

std::size_t ContainmentIndex::memory_usage() const {
  const Tables& tables = *tables_;
  return 8 * (tables.keys.capacity() + tables.offsets.capacity() +
              tables.filter.capacity() + tables.starts.capacity()) +
         sizeof(Tables::Posting) * tables.postings.capacity();
}

DedupEngine::Screen screen_of(const ContainmentIndex& index,
                              std::size_t crowd_limit) {
  return [index, limit = DedupEngine::screen_limit(crowd_limit)](
             std::span<const std::uint64_t> keys) {
    return index.search(keys, limit);
  };
}

}  // namespace tabsketch
