#include "tabsketch/polynomial.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "dispatch/dispatch.h"
#include "kernels/hash/multipoint.h"
#include "kernels/hash/polynomial.h"
#include "src/base/batch.h"
#include "src/base/random_stream.h"

namespace tabsketch {
namespace {

using Coefficients = std::span<const std::uint64_t>;
using internal::Goldilocks;

// The costs below are nanoseconds on one machine, fitted to the output of
// `bench/run.sh hash/multipoint`. Only their ratios matter.

// Of one step of Horner's rule.
double horner_step_cost() {
  switch (internal::target_under(internal::current_override())) {
    case internal::Target::kAvx512Vbmi:
    case internal::Target::kAvx512:
      return 0.95;
    case internal::Target::kAvx2:
      return 1.65;
    default:
      return 3.15;
  }
}

// For one block of points. Multipoint evaluation pads both lengths to powers of
// two, and pays for a tree over the points and for one division.
bool multipoint_wins(std::size_t coefficients, std::size_t points) {
  if (std::min(coefficients, points) < 128) return false;
  const auto n = static_cast<double>(std::bit_ceil(points));
  const auto k = static_cast<double>(std::bit_ceil(coefficients));
  const double lg_n = std::log2(n);
  return 11.5 * n * lg_n * lg_n + 54 * k * std::log2(k) <
         horner_step_cost() * coefficients * points;
}

void evaluate_reduced(Coefficients coefficients,
                      std::span<const std::uint64_t> points,
                      std::span<std::uint64_t> out) {
  const std::size_t block = std::bit_ceil(coefficients.size());
  std::size_t fast = 0;
  if (multipoint_wins(coefficients.size(), std::min(block, points.size()))) {
    const std::size_t rest = points.size() % block;
    fast =
        points.size() - (multipoint_wins(coefficients.size(), rest) ? 0 : rest);
    if (points.data() != out.data()) {
      std::copy_n(points.begin(), fast, out.begin());
    }
    internal::evaluate_multipoint(coefficients, out.first(fast));
  }
  internal::dispatch<internal::PolynomialKernel<std::uint64_t>>(
      coefficients, points.data() + fast, points.size() - fast,
      out.data() + fast);
}

// 64-bit keys have two polynomials, since there are more keys than field
// elements. The second takes the keys from the prime up.
Coefficients half_of(Coefficients both, bool second) {
  return second ? both.last(both.size() / 2) : both.first(both.size() / 2);
}

bool beyond_field(std::uint64_t key) { return key >= Goldilocks::kPrime; }

std::uint64_t in_field(std::uint64_t key) {
  return beyond_field(key) ? key - Goldilocks::kPrime : key;
}

std::uint32_t hash_one(Coefficients coefficients, std::uint32_t key) {
  return internal::PolynomialKernel<std::uint32_t>::evaluate(coefficients, key);
}

std::uint64_t hash_one(Coefficients both, std::uint64_t key) {
  return internal::PolynomialKernel<std::uint64_t>::evaluate(
      half_of(both, beyond_field(key)), in_field(key));
}

void hash_many(Coefficients coefficients, std::span<const std::uint32_t> keys,
               std::span<std::uint32_t> out) {
  internal::dispatch<internal::PolynomialKernel<std::uint32_t>>(
      coefficients, keys.data(), keys.size(), out.data());
}

void hash_many(Coefficients both, std::span<const std::uint64_t> keys,
               std::span<std::uint64_t> out) {
  // Only a high half of all ones can be beyond the field, and this test
  // vectorises on every target.
  std::uint64_t carries = 0;
  for (const std::uint64_t key : keys) carries |= (key >> 32) + 1;
  if (carries >> 32 == 0)
    return evaluate_reduced(half_of(both, false), keys, out);

  std::array<std::vector<std::uint64_t>, 2> points;
  for (const std::uint64_t key : keys) {
    points[beyond_field(key)].push_back(in_field(key));
  }
  for (const bool second : {false, true}) {
    evaluate_reduced(half_of(both, second), points[second], points[second]);
  }
  std::array<std::size_t, 2> next{};
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const bool second = beyond_field(keys[i]);
    out[i] = points[second][next[second]++];
  }
}

}  // namespace

template <class Key>
Polynomial<Key>::Polynomial(std::uint64_t seed,
                            const PolynomialOptions& options) {
  const std::size_t k = options.independence;
  internal::check_range("independence", k, 1,
                        PolynomialOptions::kMaxIndependence);
  constexpr std::uint64_t kPrime =
      internal::PolynomialKernel<Key>::Field::kPrime;
  constexpr std::size_t kTables = sizeof(Key) / 4;
  auto coefficients = std::make_shared<std::vector<std::uint64_t>>();
  coefficients->reserve(kTables * k);
  for (std::size_t table = 0; table < kTables; ++table) {
    internal::RandomStream stream(seed, internal::Scheme::kPolynomial, table,
                                  8 * sizeof(Key));
    while (coefficients->size() < (table + 1) * k) {
      const std::uint64_t word = stream.next() >> std::countl_zero(kPrime);
      if (word < kPrime) coefficients->push_back(word);
    }
  }
  coefficients_ = std::move(coefficients);
}

template <class Key>
Key Polynomial<Key>::operator()(Key key) const {
  return hash_one(*coefficients_, key);
}

template <class Key>
void Polynomial<Key>::operator()(std::span<const Key> keys,
                                 std::span<Key> out) const {
  internal::check_hash_buffers(keys, out);
  hash_many(*coefficients_, keys, out);
}

template class Polynomial<std::uint32_t>;
template class Polynomial<std::uint64_t>;

}  // namespace tabsketch
