#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_TABULATION_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_TABULATION_H_

#include <concepts>

#include "reference/highly_independent.h"
#include "reference/permutation.h"
#include "reference/tabulation.h"
#include "reference/tornado.h"
#include "src/hash/highly_independent.h"
#include "src/hash/tabulation_tables.h"
#include "src/hash/tornado.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {

template <class K>
auto reference_tabulation(std::uint64_t seed) {
  using internal::Family;
  using Key = typename K::In;
  if constexpr (std::same_as<K, internal::TornadoKernel<Key>>) {
    return reference::TornadoTabulation(seed, 8 * sizeof(Key));
  } else if constexpr (std::same_as<K,
                                    internal::HighlyIndependentKernel<Key>>) {
    return reference::HighlyIndependentTabulation(seed, 8 * sizeof(Key));
  } else if constexpr (K::kFamily == Family::kPermutation) {
    return reference::PermutationTabulation(seed, K::kKeyBits);
  } else if constexpr (K::kFamily == Family::kSimple) {
    return reference::SimpleTabulation(seed, K::kKeyBits, K::kBits);
  } else if constexpr (K::kFamily == Family::kTwisted) {
    return reference::TwistedTabulation(seed, K::kKeyBits, K::kBits);
  } else if constexpr (K::kFamily == Family::kMixed) {
    return reference::MixedTabulation(seed, K::kKeyBits, K::kBits, K::kDerived);
  } else {
    return reference::DoubleTabulation(seed, K::kKeyBits);
  }
}

// Every kernel that has a hash() of one key is a tabulation scheme.
template <class K>
requires requires(const typename K::Tables& tables) { K::hash(tables, 0); }
class Fixture<K> : public FixtureDefaults {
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
