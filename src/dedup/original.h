#ifndef TABSKETCH_SRC_DEDUP_ORIGINAL_H_
#define TABSKETCH_SRC_DEDUP_ORIGINAL_H_

#include <optional>

#include "src/lsh/lsh_table.h"
#include "tabsketch/lsh.h"

namespace tabsketch::internal {

// The keep-or-drop rule for one document. Offer it the candidates that were
// kept, the earliest first. The document is a duplicate of the most similar
// that reaches the threshold (the earliest, in a tie), and is kept if none
// does.
class Original {
 public:
  explicit Original(double threshold) : best_{0, threshold} {}

  void offer(const Match& kept) {
    if (kept.jaccard > best_.jaccard ||
        (!is_found_ && kept.jaccard == best_.jaccard)) {
      best_ = kept;
      is_found_ = true;
    }
  }

  std::optional<Match> found() const {
    return is_found_ ? std::optional(best_) : std::nullopt;
  }

 private:
  Match best_;
  bool is_found_ = false;
};

// The rule for a sketch's candidates among the kept, by similarity(estimate).
template <class Similarity>
std::optional<Match> original_among(const LshTable& kept,
                                    LshTable::Probe& probe,
                                    std::size_t crowd_limit,
                                    const Similarity& similarity) {
  Original original(kept.plan().threshold());
  for (const LshRow row : kept.candidates(probe, crowd_limit)) {
    const Match match{kept.id(row), kept.similarity(probe, row)};
    original.offer({match.id, similarity(match)});
  }
  return original.found();
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_DEDUP_ORIGINAL_H_
