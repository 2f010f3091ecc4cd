// Both ways to evaluate a polynomial of k coefficients on a batch of keys.

#include "kernels/hash/multipoint.h"

#include "bench/hash/polynomial_shapes.h"
#include "dispatch/dispatch.h"
#include "kernels/hash/polynomial.h"

namespace tabsketch::bench {
namespace {

using FieldElements = std::vector<std::uint64_t>;

FieldElements field_elements(std::size_t count) {
  const std::uint64_t* words = random_keys<std::uint64_t>().data();
  FieldElements elements(words, words + count);
  for (std::uint64_t& x : elements) x %= internal::Goldilocks::kPrime;
  return elements;
}

// Each call replaces the points by their values, which serve as the next
// points.
void add_evaluations(std::vector<Case>& cases, const std::string& name,
                     std::size_t k, std::size_t keys) {
  // Horner's rule costs the same per key on any batch that fills its vectors.
  constexpr std::size_t kHornerKeys = 64;
  cases.push_back(
      {name + "/horner", kHornerKeys, [k] {
         return [f = field_elements(k),
                 x = field_elements(kHornerKeys)]() mutable {
           internal::dispatch<internal::PolynomialKernel<std::uint64_t>>(
               f, x.data(), x.size(), x.data());
         };
       }});
  cases.push_back({name + "/multipoint", keys, [k, keys] {
                     return [f = field_elements(k),
                             x = field_elements(keys)]() mutable {
                       internal::evaluate_multipoint(f, x);
                     };
                   }});
}

const Register kMultipointCases([](std::vector<Case>& cases) {
  for (const auto& [k, keys] : polynomial_shapes()) {
    add_evaluations(cases, polynomial_name(k, keys), k, keys);
  }
});

}  // namespace
}  // namespace tabsketch::bench
