// Which documents are duplicates, as docs/specification-text.md defines it
// under "Which documents are dropped".

#ifndef TABSKETCH_REFERENCE_DEDUP_RULE_H_
#define TABSKETCH_REFERENCE_DEDUP_RULE_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace tabsketch::reference {

class DedupRule {
 public:
  using Keys = std::vector<std::uint64_t>;

  struct Document {
    Keys keys;       // In order, with their repeats.
    Keys band_keys;  // None if it has no keys.
  };

  struct Result {
    // Each duplicate's kept document, and their similarity.
    std::map<std::size_t, std::pair<std::size_t, double>> duplicates;
    std::set<std::size_t> late;
    std::set<std::size_t> unsure;
  };

  static Result run(const std::vector<Document>& documents, double threshold,
                    std::size_t limit) {
    DedupRule rule(documents, threshold, limit);
    rule.link_bands();
    rule.link_crowds();
    rule.decide();
    return rule.result_;
  }

 private:
  // A late document under one of its keys.
  struct Entry {
    std::size_t id;
    std::size_t size;
    std::size_t reach;
  };
  using Queues = std::array<std::vector<Entry>, 2>;

  DedupRule(const std::vector<Document>& documents, double threshold,
            std::size_t limit)
      : documents_(documents),
        threshold_(threshold),
        limit_(limit),
        candidates_(documents.size()) {
    for (const Document& document : documents) {
      std::set<std::uint64_t> seen;
      sets_.emplace_back();
      for (const std::uint64_t key : document.keys) {
        if (seen.insert(key).second) sets_.back().push_back(key);
      }
    }
  }

  static double ratio(std::size_t a, std::size_t b) {
    return static_cast<double>(a) / static_cast<double>(b);
  }

  static std::uint64_t counter_of(std::uint64_t key) {
    const std::uint64_t x = key * 0x9E3779B97F4A7C15;
    return ((x ^ (x >> 32)) * 0xD6E8FEB86659FD93) >> 44;
  }

  void link_bands() {
    std::map<std::uint64_t, std::vector<std::size_t>> lists;
    for (std::size_t id = 0; id < documents_.size(); ++id) {
      for (const std::uint64_t key : documents_[id].band_keys) {
        std::vector<std::size_t>& list = lists[key];
        bool is_copy = false;
        for (const std::size_t earlier : list) {
          candidates_[id].insert(earlier);
          is_copy = is_copy || documents_[earlier].keys == documents_[id].keys;
        }
        if (is_copy) continue;
        if (list.size() < limit_) {
          list.push_back(id);
        } else {
          result_.late.insert(id);
        }
      }
    }
  }

  void link_crowds() {
    std::map<std::uint64_t, std::uint32_t> counters;
    for (const std::size_t id : result_.late) {
      for (const std::uint64_t key : sets_[id]) ++counters[counter_of(key)];
    }
    std::map<Keys, Queues> by_set;
    std::map<std::uint64_t, Queues> by_key;
    for (const std::size_t id : result_.late) {
      const std::size_t n = sets_[id].size();
      enter({id, n, n}, by_set[sets_[id]]);
      std::set<std::pair<std::uint32_t, std::uint64_t>> rarest_first;
      for (const std::uint64_t key : sets_[id]) {
        rarest_first.emplace(counters[counter_of(key)], key);
      }
      std::size_t left = n;
      for (const auto& [count, key] : rarest_first) {
        if (ratio(left, n) < threshold_) break;
        const auto widest = static_cast<std::size_t>(static_cast<double>(left) /
                                                     threshold_ * (1 + 1e-12));
        if (count != 1) enter({id, n, widest + left - n}, by_key[key]);
        --left;
      }
    }
  }

  void enter(const Entry& entry, Queues& queues) {
    const std::size_t own = entry.reach < entry.size ? 1 : 0;
    const std::size_t divisor = std::clamp<std::size_t>(entry.size, 512, 2048);
    const std::size_t most = (512 * limit_ + divisor - 1) / divisor;
    for (std::size_t queue = 0; queue < 2 - own; ++queue) {
      std::size_t fitting = 0;
      for (const Entry& earlier : queues[queue]) {
        if (earlier.size > entry.reach || entry.size > earlier.reach) continue;
        if (++fitting <= most) candidates_[entry.id].insert(earlier.id);
      }
      if (fitting > most || queues[queue].size() == 16 * limit_) {
        result_.unsure.insert(entry.id);
      }
    }
    for (std::size_t i = 0; i < queues[own].size() && i < limit_; ++i) {
      if (sets_[queues[own][i].id] == sets_[entry.id]) return;
    }
    if (queues[own].size() < 16 * limit_) queues[own].push_back(entry);
  }

  void decide() {
    for (std::size_t id = 0; id < sets_.size(); ++id) {
      const std::set<std::uint64_t> set(sets_[id].begin(), sets_[id].end());
      double best = 0;
      for (const std::size_t earlier : candidates_[id]) {
        if (result_.duplicates.contains(earlier)) continue;
        std::size_t both = 0;
        for (const std::uint64_t key : sets_[earlier]) both += set.count(key);
        const double similarity =
            ratio(both, set.size() + sets_[earlier].size() - both);
        if (similarity < threshold_ || similarity <= best) continue;
        best = similarity;
        result_.duplicates[id] = {earlier, similarity};
        result_.unsure.erase(id);
      }
    }
  }

  const std::vector<Document>& documents_;
  double threshold_;
  std::size_t limit_;
  std::vector<Keys> sets_;  // Each key at its first place only.
  std::vector<std::set<std::size_t>> candidates_;
  Result result_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_DEDUP_RULE_H_
