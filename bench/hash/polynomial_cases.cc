// Long polynomials through the public call, which should always take the faster
// of the two ways in multipoint_cases.cc.

#include "bench/hash/polynomial_shapes.h"
#include "tabsketch/polynomial.h"

namespace tabsketch::bench {
namespace {

const Register kPolynomialCases([](std::vector<Case>& cases) {
  for (const auto& [k, keys] : polynomial_shapes()) {
    cases.push_back(
        {polynomial_name(k, keys) + "/public", keys, [k = k, keys = keys] {
           return
               [hash = Polynomial64(0, {k}), sets = Sets<std::uint64_t>(keys),
                out = std::vector<std::uint64_t>(keys)]() mutable {
                 hash(sets.next(), out);
               };
         }});
  }
});

}  // namespace
}  // namespace tabsketch::bench
