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
                const std::string& suffix, const char* option_name,
                Option option, Extra... extra) {
  constexpr int kKeyBits = 8 * sizeof(typename Hash::key_type);
  all.push_back(
      {family + std::to_string(kKeyBits) + suffix,
       family,
       {{"key_bits", kKeyBits}, {option_name, option}},
       [=](std::uint64_t seed) { return batch_hashes(Hash(seed, {option})); },
       [=](std::uint64_t seed) {
         return reference_hashes(Reference(seed, kKeyBits, option, extra...),
                                 kKeyBits);
       }});
}

template <class Key>
void add_families(Algorithms& all) {
  add_family<MultiplyShift<Key>, reference::MultiplyShift>(
      all, "multiply_shift", "_bits20", "output_bits", 20, false);
  add_family<MultiplyAddShift<Key>, reference::MultiplyShift>(
      all, "multiply_add_shift", "_bits20", "output_bits", 20, true);
  add_family<CarterWegman<Key>, reference::CarterWegman>(
      all, "carter_wegman", "", "range", std::uint64_t{0});
  add_family<CarterWegman<Key>, reference::CarterWegman>(
      all, "carter_wegman", "_range1000", "range", std::uint64_t{1000});
  add_family<Polynomial<Key>, reference::Polynomial>(
      all, "polynomial", "_k5", "independence", std::size_t{5});
}

// Long enough for multipoint evaluation. One wrong value there spoils all, so
// the slow reference need only check a few.
void add_long_polynomial(Algorithms& all) {
  constexpr std::size_t kLength = 2048;
  constexpr std::size_t kChecked = 16;
  using Keys = std::span<const std::uint64_t>;
  all.push_back(
      {"polynomial64_k2048_keys16",
       "polynomial",
       {{"key_bits", 64}, {"independence", kLength}, {"keys", kChecked}},
       [](std::uint64_t seed) -> Computation {
         return
             [hash = batch_hashes(Polynomial64(seed, {kLength}))](Keys keys) {
               Words hashes = hash(keys.first(kLength));
               hashes.resize(kChecked);
               return hashes;
             };
       },
       [](std::uint64_t seed) -> Computation {
         return [hash = reference_hashes(
                     reference::Polynomial(seed, 64, kLength), 64)](Keys keys) {
           return hash(keys.first(kChecked));
         };
       }});
}

}  // namespace

void add_arithmetic_algorithms(Algorithms& all) {
  add_families<std::uint32_t>(all);
  add_families<std::uint64_t>(all);
  add_long_polynomial(all);
}

}  // namespace tabsketch::verify
