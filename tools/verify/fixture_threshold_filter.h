#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_THRESHOLD_FILTER_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_THRESHOLD_FILTER_H_

#include <algorithm>
#include <bit>
#include <vector>

#include "kernels/hash/threshold_filter.h"
#include "kernels/sketch/reduce.h"
#include "reference/tabulation.h"
#include "src/hash/threshold_filter.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {

// A setting picks the limit. Two of them tie with key 0, which patterns repeat.
template <class Word>
Word limit_for(std::size_t setting, Word hash_of_zero) {
  constexpr Word kAll = ~Word{0};
  return std::array<Word, 5>{kAll >> 8, hash_of_zero, hash_of_zero - 1, 0,
                             kAll}[setting];
}

template <class Key>
class Fixture<internal::ScreenKernel<Key>> : public FixtureDefaults {
 public:
  static constexpr std::array<std::size_t, 5> kSettings = {0, 1, 2, 3, 4};

  Fixture(std::uint64_t seed, std::size_t setting)
      : filter_(seed),
        reference_(seed, 64),
        limit_(limit_for<std::uint32_t>(setting, reference_(0) >> 32)) {}

  internal::Screen tables() const { return {&filter_.top_half(), limit_}; }

  Words expected(std::span<const std::uint64_t> keys) const {
    Words kept;
    for (const std::uint64_t key : keys) {
      if (reference_(key) >> 32 <= limit_) kept.push_back(key);
    }
    return kept;
  }

 private:
  internal::MixedFilter filter_;
  reference::MixedTabulation reference_;
  std::uint32_t limit_;
};

template <class Key>
class Fixture<internal::RankScreenKernel<Key>> : public FixtureDefaults {
 public:
  static constexpr std::array<std::size_t, 3> kSettings = {4096, 16, 65536};

  // The setting to time has the high registers of a large set.
  Fixture(std::uint64_t seed, std::size_t size)
      : filter_(seed), reference_(seed, 64) {
    for (const std::uint64_t word : reference::Stream{seed}.words(size)) {
      registers_.push_back(word % 4 + (size == kSettings[0] ? 7 : 0));
    }
  }

  internal::RankScreen tables() const {
    return filter_.rank_screen(
        {registers_, &kCeilings},
        ~std::uint64_t{0} >> std::ranges::min(registers_));
  }

  Words expected(std::span<const std::uint64_t> keys) const {
    Words kept;
    for (const std::uint64_t key : keys) {
      const std::uint64_t hash = reference_(key);
      if (hash >> 48 == 0) {
        kept.push_back(hash);
      } else if (std::countl_zero(hash) >=
                 registers_[hash % registers_.size()]) {
        kept.push_back((hash >> 48 << 48) + hash % registers_.size());
      }
    }
    return kept;
  }

 private:
  internal::MixedFilter filter_;
  reference::MixedTabulation reference_;
  std::vector<std::uint8_t> registers_;
  static constexpr auto kCeilings =
      internal::ceilings_of(internal::RegisterRule::kWanted);
};

template <>
class Fixture<internal::KeepAtMostKernel> : public FixtureDefaults {
 public:
  static constexpr std::array<std::size_t, 5> kSettings = {0, 1, 2, 3, 4};

  Fixture(std::uint64_t /*seed*/, std::size_t setting)
      : limit_(limit_for(setting, std::uint64_t{1} << 63)) {}

  std::uint64_t tables() const { return limit_; }

  Words expected(std::span<const std::uint64_t> words) const {
    Words kept;
    for (const std::uint64_t word : words) {
      if (word <= limit_) kept.push_back(word);
    }
    return kept;
  }

 private:
  std::uint64_t limit_;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURE_THRESHOLD_FILTER_H_
