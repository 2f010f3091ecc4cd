#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_TABULATION_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_TABULATION_H_

#include "reference/tabulation.h"
#include "src/hash/tabulation_tables.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {

template <class K>
auto reference_tabulation(std::uint64_t seed) {
  using internal::Family;
  if constexpr (K::kFamily == Family::kSimple) {
    return reference::SimpleTabulation(seed, K::kKeyBits, K::kBits);
  } else if constexpr (K::kFamily == Family::kTwisted) {
    return reference::TwistedTabulation(seed, K::kKeyBits, K::kBits);
  } else if constexpr (K::kFamily == Family::kMixed) {
    return reference::MixedTabulation(seed, K::kKeyBits, K::kBits, K::kDerived);
  } else {
    return reference::DoubleTabulation(seed, K::kKeyBits);
  }
}

template <internal::Family kFamily, class Key, int kBits, int kDerived>
class Fixture<internal::TabulationKernel<kFamily, Key, kBits, kDerived>>
    : public FixtureDefaults {
  using K = internal::TabulationKernel<kFamily, Key, kBits, kDerived>;

 public:
  Fixture(std::uint64_t seed, std::size_t /*setting*/)
      : reference_(reference_tabulation<K>(seed)) {
    internal::fill_tables<K>(seed, tables_);
  }

  const typename K::Tables& tables() const { return tables_; }

  Words expected(std::span<const std::uint64_t> keys) const {
    return hash_each(reference_, keys);
  }

 private:
  typename K::Tables tables_;
  decltype(reference_tabulation<K>(0)) reference_;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURE_TABULATION_H_
