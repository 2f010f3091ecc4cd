// Both ways to evaluate a polynomial of k coefficients on a batch of keys, and
// the public call, which should always take the faster.

#include "kernels/hash/multipoint.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

#include "bench/sketches/tables.h"
#include "bench/timings.h"
#include "dispatch/dispatch.h"
#include "kernels/hash/polynomial.h"
#include "tabsketch/polynomial.h"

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
  cases.push_back({name + "/public", keys, [k, keys] {
                     return
                         [hash = Polynomial64(0, {k}),
                          x = field_elements(keys)]() mutable { hash(x, x); };
                   }});
}

// k, and the number of keys.
std::vector<std::pair<std::size_t, std::size_t>> batch_shapes() {
  std::vector<std::pair<std::size_t, std::size_t>> shapes;
  for (std::size_t k = 256; k <= 65536; k *= 2) shapes.emplace_back(k, k);
  // Short batches, and a polynomial that is padded to twice its length.
  shapes.insert(shapes.end(), {{16384, 256}, {16384, 1024}, {1025, 2048}});
  return shapes;
}

std::string shape_name(std::size_t k, std::size_t keys) {
  return "polynomial/" + std::to_string(k) + "/" + std::to_string(keys);
}

const Register kMultipointCases([](std::vector<Case>& cases) {
  for (const auto& [k, keys] : batch_shapes()) {
    add_evaluations(cases, shape_name(k, keys), k, keys);
  }
});

}  // namespace

void print_multipoint_growth() {
  const Timings timings({"polynomial"}, 7);
  std::puts(
      "| k | keys | Horner, ns per key | multipoint | multipoint / lg² k | "
      "`Polynomial64` | Horner / `Polynomial64` |\n"
      "|--:|--:|--:|--:|--:|--:|--:|");
  for (const auto& [k, keys] : batch_shapes()) {
    const std::string name = shape_name(k, keys);
    const double horner = timings[name + "/horner"].best;
    const double multipoint = timings[name + "/multipoint"].best;
    const double chosen = timings[name + "/public"].best;
    std::printf("| %zu | %zu | %.0f | %.0f | %.1f | %.0f | %.2f |\n", k, keys,
                horner, multipoint, multipoint / std::pow(std::log2(k), 2),
                chosen, horner / chosen);
  }
}

}  // namespace tabsketch::bench
