// Multiply-shift, Carter–Wegman and the polynomials.

#include "reference/polynomial.h"
#include "reference/universal.h"
#include "tabsketch/polynomial.h"
#include "tabsketch/universal.h"
#include "tools/verify/algorithms.h"

namespace tabsketch::verify {
namespace {

template <class Hash, class Reference, class Option, class... Extra>
void add_family(Algorithms& all, const std::string& family,
                const std::string& suffix, Option option, Extra... extra) {
  constexpr int kKeyBits = 8 * sizeof(typename Hash::key_type);
  all.push_back(
      {family + std::to_string(kKeyBits) + suffix,
       [=](std::uint64_t seed) { return batch_hashes(Hash(seed, {option})); },
       [=](std::uint64_t seed) {
         return reference_hashes(Reference(seed, kKeyBits, option, extra...),
                                 kKeyBits);
       }});
}

template <class Key>
void add_families(Algorithms& all) {
  add_family<MultiplyShift<Key>, reference::MultiplyShift>(
      all, "multiply_shift", "_bits20", 20, false);
  add_family<MultiplyAddShift<Key>, reference::MultiplyShift>(
      all, "multiply_add_shift", "_bits20", 20, true);
  add_family<CarterWegman<Key>, reference::CarterWegman>(all, "carter_wegman",
                                                         "", std::uint64_t{0});
  add_family<CarterWegman<Key>, reference::CarterWegman>(
      all, "carter_wegman", "_range1000", std::uint64_t{1000});
  add_family<Polynomial<Key>, reference::Polynomial>(all, "polynomial", "_k5",
                                                     std::size_t{5});
}

// Long enough for multipoint evaluation. One wrong value there spoils all, so
// the slow reference need only check a few.
void add_long_polynomial(Algorithms& all) {
  constexpr std::size_t kLength = 2048;
  constexpr std::size_t kChecked = 16;
  using Keys = std::span<const std::uint64_t>;
  all.push_back({"polynomial64_k2048_keys16",
                 [](std::uint64_t seed) -> Computation {
                   return [hash = batch_hashes(Polynomial64(seed, {kLength}))](
                              Keys keys) {
                     Words hashes = hash(keys.first(kLength));
                     hashes.resize(kChecked);
                     return hashes;
                   };
                 },
                 [](std::uint64_t seed) -> Computation {
                   return [hash = reference_hashes(
                               reference::Polynomial(seed, 64, kLength), 64)](
                              Keys keys) { return hash(keys.first(kChecked)); };
                 }});
}

}  // namespace

void add_arithmetic_algorithms(Algorithms& all) {
  add_families<std::uint32_t>(all);
  add_families<std::uint64_t>(all);
  add_long_polynomial(all);
}

}  // namespace tabsketch::verify
