#include "src/dedup/candidates.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <functional>
#include <mutex>
#include <numeric>
#include <span>
#include <utility>

#include "src/dedup/key_groups.h"
#include "src/dedup/rare_keys.h"
#include "src/dedup/set_uses.h"
#include "src/lsh/key_set.h"

namespace tabsketch::internal {
namespace {

// DedupEntry at its smallest, for the two kinds of key.
struct BandRecord {
  std::uint64_t key;
  std::uint32_t id;
  std::uint32_t fingerprint;

  DedupEntry entry() const { return {key, id, fingerprint, 0}; }
};

struct CrowdRecord {
  std::uint64_t key;
  std::uint32_t id;
  std::uint32_t fingerprint;
  std::uint64_t sizes;

  DedupEntry entry() const { return {key, id, fingerprint, sizes}; }
};

// Tells most of the keys that occur only once, at 4 to 8 bytes a key. Most band
// keys do, and then cost no more than this.
class RepeatFilter {
 public:
  void reset(std::size_t keys) {
    cells_.assign(std::bit_ceil(keys / 4 + 1), {});
  }

  void add(std::uint64_t key) {
    const auto [cell, bits] = place(key);
    Cell& at = cells_[cell];
    at.twice |= (at.once & bits) == bits ? bits : 0;
    at.once |= bits;
  }

  bool may_repeat(std::uint64_t key) const {
    const auto [cell, bits] = place(key);
    return (cells_[cell].twice & bits) == bits;
  }

 private:
  struct Cell {
    std::uint64_t once = 0;
    std::uint64_t twice = 0;
  };

  // The top bits of the spread key chose the partition.
  std::pair<std::size_t, std::uint64_t> place(std::uint64_t key) const {
    const std::uint64_t hash = spread_key(key);
    return {(hash >> 20) & (cells_.size() - 1),
            std::uint64_t{1} << (hash >> 8) % 64 | std::uint64_t{1}
                                                       << (hash >> 14) % 64};
  }

  std::vector<Cell> cells_;
};

CandidatePair candidate_pair(std::uint64_t document, std::uint64_t earlier) {
  return {static_cast<std::uint32_t>(document),
          static_cast<std::uint32_t>(earlier)};
}

}  // namespace

DedupCandidates::DedupCandidates(const DedupRule& rule,
                                 const DedupDocuments& documents,
                                 std::uint64_t settled, const DedupWork& work)
    : rule_(rule),
      documents_(documents),
      settled_(settled),
      leaders_(work.selection().only_against ? settled : documents.size()),
      work_(work),
      involved_(documents.size()),
      late_(documents.size()),
      reused_(documents.size()),
      cut_short_(documents.size()),
      pairs_(0, static_cast<std::uint32_t>(documents.size()),
             work.shuffle_space()) {}

template <class Record, class Produce>
void DedupCandidates::group(const Stretch& stretch, std::uint64_t count,
                            const Produce& produce, const LinkLimits& limits) {
  // A part's tables should fit the cache, and must fit the memory even if all
  // its keys repeat. A key that is very common takes no more than another.
  constexpr std::uint64_t kMostBytesPerRecord = 160;
  const std::uint64_t for_speed =
      count / work_.grain(std::max<std::uint64_t>(count, 1 << 17), 8,
                          std::max<std::uint64_t>(1 << 16, count / 512)) +
      1;
  const std::uint64_t parts = std::max<std::uint64_t>(
      count / (work_.thread_tables() / kMostBytesPerRecord) + 1,
      std::min<std::uint64_t>(for_speed,
                              work_.shuffle_space().most_partitions()));
  KeyGroups<Record> groups(parts, work_);
  const double middle = stretch.at(0.5);
  const std::uint64_t size = documents_.size();
  groups.fill({stretch.pass, stretch.from, middle}, size,
              work_.grain(std::max<std::uint64_t>(size, 1024), 8,
                          size * groups.run_records() / (count + 1)),
              produce);

  struct alignas(64) Consumer {
    PairWriter pairs;
    RepeatFilter filter;
  };
  std::vector<Consumer> consumers(work_.threads(), {PairWriter(pairs_), {}});
  const bool wants_pairs = !work_.options().estimate;
  const bool of_bands = stretch.pass == DedupPass::kGroup;
  // It takes the place of the producers' buffers.
  SetUses uses(
      wants_pairs && of_bands ? std::min(2 * size, work_.memory() / 128) : 0,
      reused_);
  groups.for_each(
      {stretch.pass, middle, stretch.to},
      [&](std::size_t worker, const Shuffle<Record>& shuffle,
          std::size_t partition) {
        Consumer& own = consumers[worker];
        own.filter.reset(count / parts);
        shuffle.read(partition,
                     [&](const Record& record) { own.filter.add(record.key); });
        Linker linker(limits);
        shuffle.read(partition, [&](const Record& record) {
          if (!own.filter.may_repeat(record.key)) return;
          const DedupEntry entry = record.entry();
          const auto link = [&](std::uint64_t earlier) {
            involved_.set(earlier);
            involved_.set(entry.id);
            if (!wants_pairs) return;
            own.pairs.push(candidate_pair(entry.id, earlier));
            uses.add(earlier, entry.id);
            uses.add(entry.id, entry.id);
          };
          if (entry.id >= settled_ && !linker.probe(entry, link) && !of_bands) {
            cut_short_.set(entry.id);
          }
          const bool has_room =
              entry.id < leaders_ ? linker.lead(entry) : linker.has_room(entry);
          if (!has_room && of_bands) {
            late_.set(entry.id);
            reused_.set(entry.id);
            involved_.set(entry.id);
          }
        });
      });
  for (Consumer& consumer : consumers) consumer.pairs.flush();
}

void DedupCandidates::search_bands() {
  LinkLimits limits = LinkLimits::for_bands(rule_.crowd_limit());
  limits.skip_copies = !work_.options().pairs;
  group<BandRecord>(
      {DedupPass::kGroup}, documents_.size() * rule_.plan().bands(),

      [&](std::uint64_t begin, std::uint64_t end, const auto& push) {
        documents_.for_each(
            begin, end,
            [&](std::uint64_t id, std::uint32_t fingerprint,
                std::span<const std::uint64_t> keys) {
              for (const std::uint64_t key : keys) {
                push({key, static_cast<std::uint32_t>(id), fingerprint});
              }
            });
      },
      limits);
}

std::vector<std::uint32_t> DedupCandidates::count_late_keys(
    const DedupSets& sets) const {
  std::vector<std::vector<std::uint32_t>> tables(std::clamp<std::uint64_t>(
      work_.tables() / (4 * DedupRule::kCounters), 1, work_.threads()));
  tables[0].resize(DedupRule::kCounters);
  work_.run(
      {DedupPass::kCrowds, 0, 0.1}, documents_.size(), 1024,
      [&](std::size_t worker, std::uint64_t begin, std::uint64_t end) {
        std::vector<std::uint64_t> set;
        for (std::uint64_t id = begin; id < end; ++id) {
          if (!late_.test(id)) continue;
          tables[worker].resize(DedupRule::kCounters);
          sets.read(id, set);
          for (const std::uint64_t key : set) ++tables[worker][counter_of(key)];
        }
      },
      tables.size());
  for (const std::vector<std::uint32_t>& table : std::span(tables).subspan(1)) {
    std::transform(table.begin(), table.end(), tables[0].begin(),
                   tables[0].begin(), std::plus());
  }
  return std::move(tables[0]);
}

template <class Visit>
void DedupCandidates::for_each_late(const DedupSets& sets, std::uint64_t begin,
                                    std::uint64_t end,
                                    const Visit& visit) const {
  std::vector<std::uint64_t> set;
  std::vector<DedupEntry> entries;
  for (std::uint64_t id = begin; id < end; ++id) {
    if (!late_.test(id)) continue;
    sets.read(id, set);
    entries.clear();
    append_crowd_entries(id, set, counters_, rule_.plan().threshold(), entries);
    visit(id, entries);
  }
}

void DedupCandidates::search_crowds(const DedupSets& sets) {
  counters_ = count_late_keys(sets);
  if (work_.options().pairs) {
    link_all_late(sets);
  } else {
    const auto keys = static_cast<double>(
        std::accumulate(counters_.begin(), counters_.end(), std::uint64_t{0}));
    group<CrowdRecord>(
        {DedupPass::kCrowds, 0.1, 1},
        static_cast<std::uint64_t>(keys * (1 - rule_.plan().threshold())) +
            2 * late_.count(),

        [&](std::uint64_t begin, std::uint64_t end, const auto& push) {
          for_each_late(sets, begin, end, [&](std::uint64_t, const auto& all) {
            for (const DedupEntry& entry : all) {
              push({entry.key, static_cast<std::uint32_t>(entry.id),
                    static_cast<std::uint32_t>(entry.fingerprint),
                    entry.sizes});
            }
          });
        },
        LinkLimits::for_crowds(rule_.crowd_limit()));
  }
  counters_ = std::vector<std::uint32_t>();
}

// Without limits, grouping by key would write a pair once for each key that it
// shares. So hold as many documents' entries as fit, look each document up in
// them, and repeat with the rest. No similar pair of late documents is missed.
void DedupCandidates::link_all_late(const DedupSets& sets) {
  const std::uint64_t size = documents_.size();
  const std::uint64_t grain = work_.grain(size, 64, 64);
  const auto late = static_cast<double>(late_.count());
  struct alignas(64) Prober {
    PairWriter pairs;
    std::vector<bool> seen;
    std::vector<std::uint64_t> found;
  };
  std::vector<Prober> probers(work_.threads(), {PairWriter(pairs_), {}, {}});
  DocumentBits held(size);
  for (double done = 0.1; done < 1;) {
    Linker linker(LinkLimits::none());
    std::mutex mutex;
    std::atomic<bool> full = false;
    std::uint64_t first = size;
    work_.run({DedupPass::kCrowds, done, done}, leaders_, grain,
              [&](std::size_t, std::uint64_t begin, std::uint64_t end) {
                for (std::uint64_t id = begin; id < end && !full; ++id) {
                  if (held.test(id)) continue;
                  for_each_late(sets, id, id + 1, [&](auto, const auto& all) {
                    const std::lock_guard lock(mutex);
                    for (const DedupEntry& entry : all) linker.lead(entry);
                    held.set(id);
                    first = std::min(first, id);
                    full = 2 * linker.memory_usage() > work_.tables();
                  });
                }
              });
    const double next =
        full ? 0.1 + 0.89 * static_cast<double>(held.count()) / late : 1;
    work_.run({DedupPass::kCrowds, done, next}, size, grain,
              [&](std::size_t worker, std::uint64_t begin, std::uint64_t end) {
                Prober& own = probers[worker];
                own.seen.resize(size);
                const auto link = [&](std::uint64_t earlier) {
                  if (own.seen[earlier]) return;
                  own.seen[earlier] = true;
                  own.found.push_back(earlier);
                };
                for_each_late(sets, std::max({begin, first, settled_}), end,
                              [&](std::uint64_t id, const auto& all) {
                                for (const DedupEntry& entry : all)
                                  linker.probe(entry, link);
                                for (const std::uint64_t earlier : own.found) {
                                  own.seen[earlier] = false;
                                  own.pairs.push(candidate_pair(id, earlier));
                                }
                                own.found.clear();
                              });
              });
    done = next;
  }
  for (Prober& prober : probers) prober.pairs.flush();
}

}  // namespace tabsketch::internal
