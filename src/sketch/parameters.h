// Each kind's parameters are listed once, here. Descriptions, the errors about
// unlike sketches and the stored format all walk these lists.

#ifndef TABSKETCH_SRC_SKETCH_PARAMETERS_H_
#define TABSKETCH_SRC_SKETCH_PARAMETERS_H_

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "src/base/batch.h"
#include "tabsketch/stored.h"

namespace tabsketch::internal {

// An aligned sketch's descriptions and stored bytes leave the default out.
template <class Parameters>
bool lists_hash(const Parameters& p) {
  if constexpr (std::same_as<Parameters, AlignedParameters>) {
    return p.hash != HashFamily::kMixedTabulation;
  }
  return true;
}

// Calls visit(name, field) on the fields that the stored body holds, in order.
template <class Parameters, class Visit>
void for_each_field(Parameters& p, [[maybe_unused]] bool with_hash,
                    const Visit& visit) {
  using Plain = std::remove_const_t<Parameters>;
  visit("size", p.size);
  if constexpr (requires { p.hash; }) {
    if (with_hash) visit("hash", p.hash);
  }
  if constexpr (requires { p.degree; }) visit("degree", p.degree);
  if constexpr (std::same_as<Plain, WindowParameters>) {
    visit("window", p.window);
    visit("max_alpha", p.max_alpha);
  }
  if constexpr (std::same_as<Plain, EntropyParameters>) {
    visit("counter_size", p.counter_size);
  }
}

// The parameters with their defaults spelled out. Throws InvalidArgument if one
// is out of range.
const AlignedParameters& checked(const AlignedParameters& p);
OphParameters checked(OphParameters p);
BottomKParameters checked(BottomKParameters p);
HyperLogLogParameters checked(HyperLogLogParameters p);
UltraLogLogParameters checked(UltraLogLogParameters p);
PcsaParameters checked(PcsaParameters p);
WindowParameters checked(WindowParameters p);
EntropyParameters checked(EntropyParameters p);
BloomParameters checked(BloomParameters p);

std::string text_of(std::uint64_t number);
std::string text_of(HashFamily hash);
std::string text_of(Densification densification);

// Size, seed, then the rest.
template <class Parameters>
std::vector<Property> properties_of(const Parameters& parameters,
                                    bool with_hash) {
  std::vector<Property> all;
  for_each_field(parameters, with_hash,
                 [&](const char* name, const auto& field) {
                   all.push_back({name, text_of(field)});
                 });
  all.insert(all.begin() + 1, {"seed", text_of(parameters.seed)});
  return all;
}

// Throws UnlikeSketches, naming the first property that differs, if one does.
void check_same(const std::vector<Property>& a, const std::vector<Property>& b);

template <class Parameters>
KeyKind keys_of(const Parameters& parameters) {
  if constexpr (requires { parameters.keys; }) return parameters.keys;
  return {};
}

[[noreturn]] void reject_keys(KeyKind a, KeyKind b);

template <class Parameters>
[[gnu::cold, gnu::noinline]] void reject_unlike(const Parameters& a,
                                                const Parameters& b) {
  if constexpr (requires { a.kind; }) {
    check_same({{"kind", std::string(name_of(a.kind))}},
               {{"kind", std::string(name_of(b.kind))}});
  }
  check_same(properties_of(a, true), properties_of(b, true));
}

// Throws UnlikeSketches, naming the difference, unless sketches with these
// parameters may be compared.
template <class Parameters>
void check_alike(const Parameters& a, const Parameters& b) {
  if (a != b) reject_unlike(a, b);
  const KeyKind x = keys_of(a);
  const KeyKind y = keys_of(b);
  if (x.stated() && y.stated() && x != y) reject_keys(x, y);
}

// The parameters of what is made from two sketches, after check_alike().
template <class Parameters>
Parameters joined(const Parameters& a, const Parameters& b) {
  check_alike(a, b);
  return keys_of(a).stated() ? a : b;
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_PARAMETERS_H_
