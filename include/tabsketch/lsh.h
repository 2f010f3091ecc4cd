// Similarity search among aligned sketches.

#ifndef TABSKETCH_LSH_H_
#define TABSKETCH_LSH_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "tabsketch/aligned_sketch.h"
#include "tabsketch/lsh_plan.h"

namespace tabsketch {

// A document, and its similarity to the query by their whole sketches.
struct Match {
  std::uint64_t id = 0;
  double jaccard = 0;

  friend bool operator==(const Match&, const Match&) = default;
};

struct SimilarPair {
  std::uint64_t a = 0;
  std::uint64_t b = 0;
  double jaccard = 0;

  friend bool operator==(const SimilarPair&, const SimilarPair&) = default;
};

// Sketches under ids of the caller's choice. Empty sketches are stored, but
// match nothing. Only query_any() depends on the order of insertion.
//
// Any number of threads may call const members at once; the others need the
// index to themselves. A sketch with other parameters throws UnlikeSketches.
// If the plan does not state its kind of keys, it takes that of the first
// sketch inserted that does. A call that throws, even std::bad_alloc, leaves
// the index as it was. Long calls take a `poll`, which they call many times a
// second, and which may throw to stop them.
//
// Memory per document: the sketch, and about 20 bytes per band.
class LshIndex {
 public:
  using Poll = std::function<void()>;

  explicit LshIndex(const LshPlan& plan);
  explicit LshIndex(const AlignedParameters& parameters,
                    const LshOptions& options = {})
      : LshIndex(LshPlan(parameters, options)) {}

  LshIndex(const LshIndex& other);
  LshIndex(LshIndex&& other) noexcept;
  LshIndex& operator=(LshIndex other) noexcept;
  ~LshIndex();

  const LshPlan& plan() const;
  std::size_t size() const;
  bool contains(std::uint64_t id) const;
  // In increasing order.
  std::vector<std::uint64_t> ids() const;
  // Throws InvalidArgument if the id is absent.
  AlignedSketch sketch(std::uint64_t id) const;
  // The heap memory held, in bytes.
  std::size_t memory_usage() const;

  // Any bytes that should be saved with the index, such as documents' names.
  const std::string& metadata() const { return metadata_; }
  void set_metadata(std::string metadata) { metadata_ = std::move(metadata); }

  // Amortised O(sketch size) each. Throws InvalidArgument if an id is taken.
  void insert(std::uint64_t id, AlignedView sketch);
  void insert(std::span<const std::uint64_t> ids,
              const AlignedBatch& sketches) {
    insert(ids, sketches, {});
  }
  void insert(std::span<const std::uint64_t> ids, const AlignedBatch& sketches,
              const Poll& poll);

  // Whether the id was present. Amortised O(sketch size).
  bool remove(std::uint64_t id);

  // Adds the other's documents, and keeps this index's metadata. Throws
  // UnlikeSketches if the plans differ, and InvalidArgument if an id stands for
  // different sketches in the two.
  void merge(const LshIndex& other) { merge(other, {}); }
  void merge(const LshIndex& other, const Poll& poll);

  // The next three cost O(sketch size) per candidate, and list the most similar
  // first, then by id.

  // The candidates whose estimate reaches the threshold.
  std::vector<Match> query(AlignedView sketch) const;
  // The k best candidates. One below the threshold is listed if it is a
  // candidate, which plan().recall(similarity) predicts.
  std::vector<Match> top_k(AlignedView sketch, std::size_t k) const;
  // All candidates, for a caller that verifies them itself.
  std::vector<Match> candidates(AlignedView sketch) const;

  // The (j1, j2) query, with j1 the threshold: if a document is j1-similar,
  // probably finds one that is more than j2-similar. It compares at most
  // 8 × bands sketches however many match, and accepts an estimate from
  // (j1 + j2) / 2. Among n documents the paper's bound needs
  // rows >= log n / log(1 / j2). Throws InvalidArgument unless 0 <= j2 < j1.
  std::optional<Match> query_any(AlignedView sketch, double j2) const;

  // Every pair that query() would find, with a < b, ordered by a and then b.
  // `threads` never changes the result; 0 means one per core. n copies of one
  // document are n (n - 1) / 2 pairs: see dedup.h for clusters. Documents that
  // only share a template are not compared. `poll` is called on any thread.
  std::vector<SimilarPair> pairs(std::size_t threads = 1,
                                 const Poll& poll = {}) const;

  // The stored format; equal indexes give equal bytes. Loading throws
  // FormatError as tabsketch::from_bytes() does, and rebuilds the tables.
  std::vector<std::uint8_t> to_bytes() const { return to_bytes({}); }
  std::vector<std::uint8_t> to_bytes(const Poll& poll) const;
  static LshIndex from_bytes(std::span<const std::uint8_t> bytes) {
    return from_bytes(bytes, {});
  }
  static LshIndex from_bytes(std::span<const std::uint8_t> bytes,
                             const Poll& poll);

  // Equal plans, metadata and documents.
  friend bool operator==(const LshIndex& a, const LshIndex& b);

 private:
  std::unique_ptr<internal::LshTable> table_;
  std::string metadata_;
};

// The Separate procedure, Figure 3 of Dahlgaard, Knudsen and Thorup: false as
// soon as, for some i >= r, at most i gamma + i^(2/3) of the first i slots
// agree.
//
// Cost: O(r) expected when it returns false.
// Guarantee: at J <= gamma - d it returns true with a chance of at most
// exp(-2 d² size); at J >= gamma + d it does so with a high one if r >= 8 / d³.
// That takes thousands of slots: NeighborSearch has them, and LshIndex compares
// whole sketches instead. Unless r > 1 / (1 - gamma)³, it returns false even
// for equal sketches. Throws InvalidArgument unless 0 <= gamma <= 1 and 1 <= r
// <= size.
bool separate(AlignedView a, AlignedView b, double gamma, std::size_t r);

}  // namespace tabsketch

#endif  // TABSKETCH_LSH_H_
