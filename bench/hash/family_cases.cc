// Batch hashing through the public API, at the default options.

#include "bench/hash/batch.h"
#include "tabsketch/polynomial.h"
#include "tabsketch/tabulation.h"
#include "tabsketch/universal.h"

namespace tabsketch::bench {
namespace {

template <class Key>
void add_families(std::vector<Case>& cases) {
  add_hash<SimpleTabulation<Key>>(cases, "simple");
  add_hash<TwistedTabulation<Key>>(cases, "twisted");
  add_hash<MixedTabulation<Key>>(cases, "mixed");
  add_hash<DoubleTabulation<Key>>(cases, "double");
  add_hash<MultiplyShift<Key>>(cases, "multiply_shift");
  add_hash<MultiplyAddShift<Key>>(cases, "multiply_add_shift");
  add_hash<CarterWegman<Key>>(cases, "carter_wegman");
  add_hash<Polynomial<Key>>(cases, "polynomial");
}

const Register kFamilyCases([](std::vector<Case>& cases) {
  add_families<std::uint32_t>(cases);
  add_families<std::uint64_t>(cases);
});

}  // namespace
}  // namespace tabsketch::bench
