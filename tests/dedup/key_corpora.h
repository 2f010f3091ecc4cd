// Corpora of key sets with known structure, and the truth by brute force.

#ifndef TABSKETCH_TESTS_DEDUP_KEY_CORPORA_H_
#define TABSKETCH_TESTS_DEDUP_KEY_CORPORA_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "tabsketch/dedup_engine.h"

namespace tabsketch::key_corpora {

using Keys = std::vector<std::uint64_t>;
using Sets = std::vector<Keys>;
using Pairs = std::vector<SimilarPair>;

// Makes keys that no earlier set has. They count from 0, so they stay sorted.
class KeyMaker {
 public:
  // The first `keep` keys of `base`, and `fresh` new ones.
  Keys vary(Keys base, std::size_t keep, std::size_t fresh) {
    base.resize(keep);
    for (; fresh > 0; --fresh) base.push_back(next_++);
    return base;
  }
  Keys fresh(std::size_t count) { return vary({}, 0, count); }

 private:
  std::uint64_t next_ = 0;
};

// Of sorted, distinct keys.
inline double shared_keys(const Keys& a, const Keys& b) {
  std::size_t both = 0;
  for (const std::uint64_t *x = a.data(), *y = b.data();
       x != a.data() + a.size() && y != b.data() + b.size();) {
    both += *x == *y ? 1 : 0;
    ++(*x < *y ? x : y);
  }
  return static_cast<double>(both);
}

inline double true_jaccard(const Keys& a, const Keys& b) {
  const double both = shared_keys(a, b);
  return both / (static_cast<double>(a.size() + b.size()) - both);
}

// Ordered by b and then a.
inline Pairs true_pairs(const Sets& sets, double threshold) {
  Pairs pairs;
  for (std::size_t b = 0; b < sets.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      const double similarity = true_jaccard(sets[a], sets[b]);
      if (similarity >= threshold) pairs.push_back({a, b, similarity});
    }
  }
  return pairs;
}

// Unrelated sets, empty ones, a crowd around a template, and copies and edits
// of any earlier set.
inline Sets mixture(std::size_t count, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  KeyMaker maker;
  const Keys common = maker.fresh(60);
  Sets sets = {common};
  while (sets.size() < count) {
    const Keys earlier = sets[random() % sets.size()];
    const std::size_t choice = random() % 20;
    const std::size_t cut = std::min<std::size_t>(earlier.size(), random() % 9);
    const std::size_t added = random() % 9;
    sets.push_back(choice == 0   ? Keys()
                   : choice < 5  ? maker.fresh(1 + random() % 90)
                   : choice < 12 ? maker.vary(common, 60, 5 + random() % 20)
                   : choice < 14
                       ? earlier
                       : maker.vary(earlier, earlier.size() - cut, added));
  }
  return sets;
}

inline void add_sets(DedupEngine& engine, std::span<const Keys> sets) {
  DedupBatch batch = engine.batch();
  for (std::size_t i = 0; i < sets.size(); ++i) {
    batch.add(sets[i]);
    if (i % 777 == 0) engine.add(batch);
  }
  engine.add(batch);
}

inline Pairs all_found(DedupEngine& engine, DedupEngine::Order order =
                                                DedupEngine::Order::kByLater) {
  Pairs all;
  engine.finish(
      [&](std::span<const SimilarPair> pairs) {
        all.insert(all.end(), pairs.begin(), pairs.end());
      },
      order);
  return all;
}

inline Pairs run_engine(const Sets& sets, const DedupOptions& options = {},
                        std::uint64_t seed = 0) {
  DedupEngine engine({.seed = seed}, options);
  add_sets(engine, sets);
  return all_found(engine);
}

}  // namespace tabsketch::key_corpora

#endif  // TABSKETCH_TESTS_DEDUP_KEY_CORPORA_H_
