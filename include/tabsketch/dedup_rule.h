// The rule that defines DedupEngine's result, in steps that another system can
// run on partitions of a corpus and get the very same duplicates.
//
// 1. Every document gives band_entries(). link_bands() pairs each with the
//    first `crowd_limit` earlier documents that have the same band key, copies
//    not counted. A document that finds no room among those first is *late*.
// 2. Only if some are late: count_keys() of all late documents, summed. Each
//    late document gives crowd_entries(), which are its rarest keys, and
//    link_crowds() pairs it with the first earlier ones that share such a key
//    and could reach the threshold: again `crowd_limit`, or for a long document
//    down to a quarter of that.
// 3. similarities() of the candidates from both steps. Those that reach the
//    threshold go to cluster_pairs(), in dedup.h: in order of id, a document is
//    a duplicate of the most similar kept candidate.
//
// Two similar documents that share a band are therefore compared unless both
// are late. Then they are still compared, unless even their rarest shared key
// is among the rarest keys of that many earlier late documents.

#ifndef TABSKETCH_DEDUP_RULE_H_
#define TABSKETCH_DEDUP_RULE_H_

#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/lsh_plan.h"

namespace tabsketch {

// A document under one key. 32 bytes without padding, so that an array of them
// can travel as four columns of 64 bits.
struct DedupEntry {
  std::uint64_t key = 0;
  std::uint64_t id = 0;  // Any numbers that increase in the corpus's order.
  std::uint64_t fingerprint = 0;  // Equal for copies. Below 2^32.
  std::uint64_t sizes = 0;        // For link_crowds(); 0 in band entries.
};

struct DedupCandidate {
  std::uint64_t b = 0;
  std::uint64_t a = 0;  // Earlier than b.

  // NOLINTBEGIN(modernize-use-nullptr): it mistakes the comparison with 0.
  friend auto operator<=>(const DedupCandidate&,
                          const DedupCandidate&) = default;
  // NOLINTEND(modernize-use-nullptr)
};

// Each is sorted and has no repeats, but other partitions may repeat it.
struct DedupLinks {
  std::vector<DedupCandidate> candidates;
  std::vector<std::uint64_t> late;
};

// Immutable and safe to share among threads. `keys` are always a document's
// keys as the shingler gives them, repeats included.
class DedupRule {
 public:
  static constexpr std::size_t kDefaultCrowdLimit = 16;
  static constexpr std::size_t kMaxCrowdLimit = std::size_t{1} << 24;
  static constexpr std::size_t kCounters = std::size_t{1} << 20;

  // Throws InvalidArgument as LshPlan does, or unless
  // 1 <= crowd_limit <= kMaxCrowdLimit.
  explicit DedupRule(const AlignedParameters& parameters,
                     const LshOptions& options = {},
                     std::size_t crowd_limit = kDefaultCrowdLimit);

  const LshPlan& plan() const { return plan_; }
  const AlignedSketcher& sketcher() const { return sketcher_; }
  std::size_t crowd_limit() const { return crowd_limit_; }

  // Appends one entry per band, or none if there are no keys.
  void band_entries(std::uint64_t id, std::span<const std::uint64_t> keys,
                    std::vector<DedupEntry>& out) const;

  // The entries may be in any order, but all that have one key must be in one
  // call. Gives at most crowd_limit() candidates per entry.
  DedupLinks link_bands(std::vector<DedupEntry> entries) const;

  // Adds 1 to a counter for each distinct key. Throws InvalidArgument unless
  // there are kCounters. Partitions' counters are summed modulo 2^32.
  static void count_keys(std::span<const std::uint64_t> keys,
                         std::span<std::uint32_t> counters);

  // Appends at most 2 + (1 - threshold) × keys entries.
  void crowd_entries(std::uint64_t id, std::span<const std::uint64_t> keys,
                     std::span<const std::uint32_t> counters,
                     std::vector<DedupEntry>& out) const;

  // As link_bands(), with at most twice as many candidates and nobody late.
  DedupLinks link_crowds(std::vector<DedupEntry> entries) const;

  // The Jaccard similarity of one document to each of the others, or 0 where it
  // is below the threshold. O(keys).
  std::vector<double> similarities(
      std::span<const std::uint64_t> keys,
      std::span<const std::span<const std::uint64_t>> others) const;

 private:
  LshPlan plan_;
  AlignedSketcher sketcher_;
  std::size_t crowd_limit_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_DEDUP_RULE_H_
