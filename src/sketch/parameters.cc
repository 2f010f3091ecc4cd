#include "src/sketch/parameters.h"

#include <algorithm>
#include <bit>

#include "tabsketch/error.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/minhash.h"
#include "tabsketch/polynomial.h"
#include "tabsketch/weighted.h"

namespace tabsketch::internal {
namespace {

// Those that every sketch with a choice can take.
void check_common_family(HashFamily hash) {
  if (hash != HashFamily::kPolynomial &&
      static_cast<std::size_t>(hash) < hash_family_names().size()) {
    return;
  }
  throw InvalidArgument("this sketch cannot use the hash family " +
                        text_of(hash));
}

template <class Parameters>
Parameters checked_counter(const Parameters& p) {
  check_range("size", p.size, Parameters::kMinSize, Parameters::kMaxSize);
  if (!std::has_single_bit(p.size)) {
    throw InvalidArgument("size is " + text_of(p.size) +
                          ", but must be a power of two");
  }
  check_common_family(p.hash);
  return p;
}

}  // namespace

// Every AlignedView passes through here, so the usual path builds no string.
const AlignedParameters& checked(const AlignedParameters& p) {
  if (p.kind > AlignedKind::kDenseOph)
    throw InvalidArgument("unknown kind of aligned sketch");
  static_assert(WeightedSketcher::kMaxSize == FastSketcher::kMaxSize &&
                OphParameters::kMaxSize == FastSketcher::kMaxSize);
  const std::size_t limit = p.kind == AlignedKind::kMinHash
                                ? MinHasher::kMaxSize
                                : FastSketcher::kMaxSize;
  if (p.size == 0 || p.size > limit) {
    throw InvalidArgument("the size of a " + std::string(name_of(p.kind)) +
                          " sketch must be from 1 to " + text_of(limit) +
                          ", not " + text_of(p.size));
  }
  if (p.hash != HashFamily::kMixedTabulation) {
    if (p.kind == AlignedKind::kMinHash || p.kind == AlignedKind::kWeighted) {
      throw InvalidArgument(
          std::string(p.kind == AlignedKind::kMinHash ? "MinHash"
                                                      : "the weighted sketch") +
          " has a hash of its own, and cannot use the hash family " +
          text_of(p.hash));
    }
    check_common_family(p.hash);
  }
  return p;
}

OphParameters checked(OphParameters p) {
  check_range("size", p.size, 1, OphParameters::kMaxSize);
  check_common_family(p.hash);
  return p;
}

BottomKParameters checked(BottomKParameters p) {
  check_range("size", p.size, 1, BottomKParameters::kMaxSize);
  if (p.hash == HashFamily::kPolynomial) {
    if (p.degree == 0) p.degree = std::max<std::size_t>(2 * p.size, 32) - 1;
    check_range("degree", p.degree, 1, PolynomialOptions::kMaxIndependence - 1);
    return p;
  }
  check_common_family(p.hash);
  if (p.degree != 0) {
    throw InvalidArgument("a degree needs the polynomial hash family");
  }
  return p;
}

HyperLogLogParameters checked(HyperLogLogParameters p) {
  return checked_counter(p);
}

UltraLogLogParameters checked(UltraLogLogParameters p) {
  return checked_counter(p);
}

PcsaParameters checked(PcsaParameters p) { return checked_counter(p); }

WindowParameters checked(WindowParameters p) {
  p.degree =
      checked(BottomKParameters{p.size, p.seed, p.hash, p.degree}).degree;
  check_range("window", p.window, 1, WindowParameters::kMaxWindow);
  return p;
}

EntropyParameters checked(EntropyParameters p) {
  check_range("size", p.size, 2, EntropyParameters::kMaxSize);
  check_range("counter_size", p.counter_size, 16, EntropyParameters::kMaxSize);
  return p;
}

BloomParameters checked(BloomParameters p) {
  check_range("size", p.size, BloomParameters::kMinSize,
              BloomParameters::kMaxSize);
  return p;
}

std::string text_of(std::uint64_t number) { return std::to_string(number); }

std::string text_of(HashFamily hash) {
  const auto number = static_cast<std::size_t>(hash);
  if (number >= hash_family_names().size()) return text_of(number);
  return std::string(hash_family_names()[number].name);
}

std::string text_of(Densification densification) {
  return densification == Densification::kOptimal ? "optimal" : "rotation";
}

void check_same(const std::vector<Property>& a,
                const std::vector<Property>& b) {
  const auto [x, y] = std::mismatch(a.begin(), a.end(), b.begin(), b.end());
  if (x == a.end() || y == b.end()) return;
  throw UnlikeSketches("the sketches differ in " + x->name + ": " + x->value +
                       " and " + y->value);
}

void reject_keys(KeyKind a, KeyKind b) {
  throw UnlikeSketches("the sketches differ in their keys: " + label_of(a) +
                       " and " + label_of(b));
}

}  // namespace tabsketch::internal
