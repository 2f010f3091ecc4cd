// The search of section III of "Fast Similarity Sketching", by a scan of all
// sets, on AES.

#ifndef TABSKETCH_REFERENCE_NEIGHBOR_SEARCH_H_
#define TABSKETCH_REFERENCE_NEIGHBOR_SEARCH_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "reference/family.h"
#include "reference/fast_sketch.h"
#include "reference/lsh.h"
#include "reference/random_stream.h"

namespace tabsketch::reference {

class NeighborSearch {
 public:
  struct Plan {
    std::size_t rows, bands, size, repetitions, r, separation_size;
    double gamma, j2;
  };

  NeighborSearch(std::uint64_t seed, const Plan& plan)
      : seed_(seed), plan_(plan) {
    for (std::size_t i = 0; i <= plan.repetitions; ++i) {
      sketchers_.emplace_back(aes_family(Stream{seed, 25}.word(i)),
                              i == 0 ? plan.separation_size : plan.size);
    }
  }

  // The set must not be empty.
  void insert(std::span<const std::uint64_t> keys) {
    sets_.push_back(set_of(keys));
  }

  std::optional<std::size_t> query(std::span<const std::uint64_t> keys) const {
    const Set query = set_of(keys);
    const std::size_t many = 8 * plan_.bands;
    std::size_t draws = 0;
    for (std::size_t i = 0; i < plan_.repetitions; ++i) {
      const std::vector<std::size_t> all = matches(query, i);
      for (std::size_t m = 0; m < all.size(); ++m) {
        if (m % many == 0 && m + many <= all.size()) {
          const std::size_t drawn =
              all[m + Stream{seed_, 25, 1}.word(draws++) % many];
          if (is_similar(query, sets_[drawn])) return drawn;
        }
        const Set& match = sets_[all[m]];
        if (separates(query, match) && is_similar(query, match)) return all[m];
      }
    }
    return std::nullopt;
  }

 private:
  struct Set {
    std::set<std::uint64_t> keys;
    std::vector<std::uint32_t> separation;
    std::vector<std::vector<std::uint64_t>> bands;  // Of each repetition.
  };

  Set set_of(std::span<const std::uint64_t> keys) const {
    Set set{{keys.begin(), keys.end()}, sketchers_[0](keys), {}};
    for (std::size_t i = 1; i <= plan_.repetitions; ++i) {
      set.bands.push_back(band_keys(sketchers_[i](keys),
                                    Stream{seed_, 25}.word(i), plan_.bands,
                                    plan_.rows, /*sampled=*/true));
    }
    return set;
  }

  std::vector<std::size_t> matches(const Set& query, std::size_t i) const {
    std::vector<std::size_t> all;
    for (std::size_t band = 0; band < plan_.bands; ++band) {
      for (std::size_t s = sets_.size(); s-- > 0;) {
        if (sets_[s].bands[i][band] == query.bands[i][band]) all.push_back(s);
      }
    }
    return all;
  }

  bool separates(const Set& a, const Set& b) const {
    double agreeing = 0;
    for (std::size_t i = 1; i <= plan_.separation_size; ++i) {
      if (a.separation[i - 1] == b.separation[i - 1]) ++agreeing;
      const auto seen = static_cast<double>(i);
      const double lead = agreeing - seen * plan_.gamma;
      if (i >= plan_.r && lead * lead * lead <= seen * seen) return false;
    }
    return true;
  }

  bool is_similar(const Set& a, const Set& b) const {
    std::size_t both = 0;
    for (const std::uint64_t key : a.keys) both += b.keys.count(key);
    const std::size_t either = a.keys.size() + b.keys.size() - both;
    return static_cast<double>(both) / static_cast<double>(either) > plan_.j2;
  }

  std::uint64_t seed_;
  Plan plan_;
  std::vector<FamilySketch> sketchers_;  // Separate's, then the repetitions'.
  std::vector<Set> sets_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_NEIGHBOR_SEARCH_H_
