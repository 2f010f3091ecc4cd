// Deduplication by the true similarity, on many threads, in bounded memory.
//
// Documents are taken in order. One whose set of keys is similar to that of a
// kept document is a duplicate of the most similar (the earliest, in a tie);
// any other is kept. Sketches only propose which pairs to compare.
//
// Guarantee: no pair below the threshold is ever reported. A pair at the
// threshold is compared with the chance plan().recall(), over the seed, and a
// more similar pair with a higher one. The one exception is in crowds, and
// DedupSummary counts it. Threads and memory never change the result.

#ifndef TABSKETCH_DEDUP_ENGINE_H_
#define TABSKETCH_DEDUP_ENGINE_H_

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/dedup_rule.h"
#include "tabsketch/lsh.h"
#include "tabsketch/text_sketcher.h"

namespace tabsketch {

namespace internal {
class DedupDocuments;
}  // namespace internal

enum class DedupPass : std::uint8_t {
  kSketch,  // Sketching texts, in add_texts().
  kGroup,   // Grouping the band keys.
  kLoad,    // Storing the sets that several comparisons need.
  kCrowds,  // Searching the crowds, if there are any.
  kCheck,   // Comparing the sets.
};

// "sketching", "grouping", "loading", "searching crowds" or "checking".
std::string_view name_of(DedupPass pass);

// The order in which documents are taken, and so which of several similar ones
// is kept. Ties go by position. Results always speak of positions.
enum class DedupKeep : std::uint8_t {
  kFirst,
  kLongest,  // By DedupPriority::length_of() their texts.
  kHighest,  // By a priority that the caller gives.
};

// A number, of which the higher is taken first. Integers of 64 bits, such as
// times in nanoseconds, compare exactly, also with doubles.
class DedupPriority {
 public:
  // NOLINTBEGIN(google-explicit-constructor)
  DedupPriority() = default;
  DedupPriority(double value);  // Throws InvalidArgument on NaN.
  template <std::integral Integer>
  DedupPriority(Integer value) : rounded_(static_cast<double>(value)) {
    const auto low = value & 2047;  // A double holds the other bits exactly.
    excess_ = static_cast<int>(low) -
              static_cast<int>(rounded_ - static_cast<double>(value - low));
  }
  // NOLINTEND(google-explicit-constructor)

  // The number of characters (code points) in UTF-8 text.
  static DedupPriority length_of(std::string_view text);

 private:
  friend class internal::DedupDocuments;

  double rounded_ = 0;
  int excess_ = 0;  // What the rounding lost.
};

struct DedupOptions {
  LshOptions lsh = {};  // The threshold and the recall.
  // Report every similar pair, and drop nothing.
  bool pairs = false;
  // Decide by the sketches' estimate, as Deduplicator and LshIndex do. That
  // reports some pairs below the threshold, and half of those right at it.
  bool estimate = false;
  // With `estimate`, the limit is DedupEngine::screen_limit() of this.
  std::size_t crowd_limit = DedupRule::kDefaultCrowdLimit;
  std::size_t threads = 1;  // 0 means available_threads().
  // The bytes to stay within, beside the keys of two documents per thread. The
  // rest goes to temporary files. 0 means DedupEngine::default_memory().
  std::uint64_t memory = 0;
  // For those files, which have no names and vanish with the process. Empty
  // means the system's folder: TMPDIR, say.
  std::string temporary_folder = {};
  // Told the share of a pass that is done, from 0 to 1. Called many times a
  // second, and only on the thread that called the engine. It may throw to stop
  // the engine, which is then of no further use.
  std::function<void(DedupPass, double)> progress = {};
};

// Which documents an engine keeps, and what it remembers of the others.
struct DedupSelection {
  // Any but kFirst costs a sort of the documents, and cannot go with `pairs`.
  DedupKeep keep = DedupKeep::kFirst;
  // Match documents with those of DedupEngine::keep_all_so_far() and of the
  // screen, and not with each other.
  bool only_against = false;
  bool remember_originals = false;  // For DedupEngine::original_of().
};

// The duplicates among texts. In each pair, texts[b] duplicates the kept
// texts[a]; with options.pairs, these are all similar pairs with a < b. Ordered
// by b, then a. A text without words matches nothing. DedupKeep::kHighest needs
// a DedupEngine.
std::vector<SimilarPair> dedup(std::span<const std::string_view> texts,
                               const DedupOptions& options = {},
                               const TextOptions& text = {},
                               DedupKeep keep = DedupKeep::kFirst);

// Consecutive documents on their way into an engine, which must outlive them.
// Threads may fill different batches at once, also during DedupEngine::add().
class DedupBatch {
 public:
  // Sketches a document. Without keys it matches nothing. Their order and
  // repeats change no similarity, but only equal lists count as copies, which
  // take no room under a crowd limit. `label` is any bytes, for label() to give
  // back. Unless the engine's Fetch can give the keys again (`fetchable`), they
  // are kept, at 8 bytes each. `priority` counts unless DedupSelection::keep is
  // kFirst.
  void add(std::span<const std::uint64_t> keys, std::string_view label = {},
           bool fetchable = false, DedupPriority priority = {});

  // Does the writing that DedupEngine::add() would otherwise do.
  void flush();

 private:
  friend class internal::DedupDocuments;

  explicit DedupBatch(internal::DedupDocuments& documents)
      : documents_(&documents) {}

  internal::DedupDocuments* documents_;
  std::vector<std::uint64_t> rows_;
  std::size_t flushed_ = 0;
  std::string bytes_;
  std::vector<std::uint32_t> slots_;
};

struct DedupSummary {
  std::uint64_t found = 0;    // Duplicates, or pairs.
  std::uint64_t crowded = 0;  // Documents that came late to a crowded band key.
  // Documents that were kept although the crowd limit, or the screen's, cut
  // their search short. The stated recall holds for all other documents.
  std::uint64_t unsure = 0;
};

// The same for a corpus of any size: add the documents, then call finish().
// They are numbered from 0, and there may be 2^32 - 1.
//
// Cost: linear in the keys, except that n similar documents are n (n - 1) / 2
// pairs. docs/search.md gives the bytes per document. Throws StorageError if a
// temporary file cannot be made or written.
class DedupEngine {
 public:
  static constexpr std::uint64_t kMinMemory = std::uint64_t{8} << 20;
  // Half of available_memory(), or 1 GiB where the system does not tell.
  static std::uint64_t default_memory();

  // Appends a fetchable document's keys to `keys`. Called at most once for
  // each, from any threads at once. Keys that have changed throw Error.
  using Fetch = std::function<void(std::uint64_t id, std::string_view label,
                                   std::vector<std::uint64_t>& keys)>;
  using Visit = std::function<void(std::span<const SimilarPair>)>;
  enum class Order : std::uint8_t {
    kByLater,    // By b, then a.
    kByEarlier,  // By a, then b: cluster by cluster.
  };

  // Throws InvalidArgument as LshPlan does, on memory below kMinMemory, or on
  // options that exclude each other.
  explicit DedupEngine(const AlignedParameters& parameters,
                       const DedupOptions& options = {}, Fetch fetch = {},
                       const DedupSelection& selection = {});
  DedupEngine(DedupEngine&& other) noexcept;
  DedupEngine& operator=(DedupEngine&& other) noexcept;
  ~DedupEngine();

  const LshPlan& plan() const;
  std::uint64_t size() const;

  // An empty batch. Any thread may ask for one.
  DedupBatch batch() const;
  // Gives the batch's documents the next numbers, and empties it.
  void add(DedupBatch& batch);
  // Shingles, sketches and adds texts, on the engine's threads. `priorities`
  // is only for DedupKeep::kHighest: one for each text, or none for all 0.
  // `labels` likewise has one for each, or none.
  void add_texts(const Shingler& shingler,
                 std::span<const std::string_view> texts,
                 bool fetchable = false,
                 std::span<const DedupPriority> priorities = {},
                 std::span<const std::string> labels = {});

  // Makes the documents added so far a corpus to check against: they are all
  // kept, and are not compared with each other.
  void keep_all_so_far();

  struct Screened {
    // NOLINTNEXTLINE(google-explicit-constructor)
    Screened(std::optional<Match> best = {}, bool is_cut_short = false)
        : match(best), cut_short(is_cut_short) {}

    std::optional<Match> match;
    bool cut_short;  // Whether a limit on candidates may have hidden a match.
  };
  // Gives the match of a document's keys among documents that lie elsewhere, as
  // in a ContainmentIndex or a DiskIndex. Called from any threads at once.
  using Screen = std::function<Screened(std::span<const std::uint64_t> keys)>;
  // The most candidates that a key leads to in the library's own screens, and
  // when estimates decide.
  static constexpr std::size_t screen_limit(std::size_t crowd_limit) {
    return 8 * crowd_limit;
  }
  static constexpr std::uint64_t kScreened = std::uint64_t{1} << 32;

  // From now on, a document that `screen` matches is a duplicate of that match,
  // and is compared with no other. Its pair has a = kScreened + the match's id,
  // which must be below `ids`; in Order::kByEarlier these pairs come first.
  // Call it at most once, after any keep_all_so_far(), and while no batch is
  // being filled. Throws InvalidArgument with options.pairs, or if `ids` is
  // 2^32 or more.
  void screen_with(Screen screen, std::uint64_t ids);

  // Passes the pairs that dedup() describes to `visit`, some at a time, on the
  // calling thread. Call it once, and add nothing afterwards.
  DedupSummary finish(const Visit& visit, Order order = Order::kByLater);

  // Any threads may call these at once, also from `visit` and Fetch.
  std::string label(std::uint64_t id) const;
  // Whether finish() has reported the document as a duplicate.
  bool is_duplicate(std::uint64_t id) const;

  // The `a` of a duplicate's pair, or nothing for a kept document. Any threads
  // may call it at once, after finish(). Throws InvalidArgument without
  // DedupSelection::remember_originals.
  std::optional<std::uint64_t> original_of(std::uint64_t id) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_DEDUP_ENGINE_H_
