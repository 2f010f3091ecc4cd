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

#include "tabsketch/stored.h"

namespace tabsketch::internal {

// Calls visit(name, field) on every field but the seed, in stored order.
template <class Parameters, class Visit>
void for_each_field(Parameters& p, const Visit& visit) {
  using Plain = std::remove_const_t<Parameters>;
  visit("size", p.size);
  if constexpr (requires { p.hash; }) visit("hash", p.hash);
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
OphParameters checked(OphParameters p);
BottomKParameters checked(BottomKParameters p);
HyperLogLogParameters checked(HyperLogLogParameters p);
PcsaParameters checked(PcsaParameters p);
WindowParameters checked(WindowParameters p);
EntropyParameters checked(EntropyParameters p);
BloomParameters checked(BloomParameters p);

// Throws InvalidArgument, which calls the value `what`, if it is out of range.
void check_range(std::string_view what, std::uint64_t value,
                 std::uint64_t least, std::uint64_t most);

std::string text_of(std::uint64_t number);
std::string text_of(HashFamily hash);
std::string text_of(Densification densification);

// Size, seed, then the rest.
template <class Parameters>
std::vector<Property> properties_of(const Parameters& parameters) {
  std::vector<Property> all;
  for_each_field(parameters, [&](const char* name, const auto& field) {
    all.push_back({name, text_of(field)});
  });
  all.insert(all.begin() + 1, {"seed", text_of(parameters.seed)});
  return all;
}

// Throws UnlikeSketches, naming the first property that differs, if one does.
void check_same(const std::vector<Property>& a, const std::vector<Property>& b);

template <class Parameters>
void check_same_parameters(const Parameters& a, const Parameters& b) {
  if (a != b) check_same(properties_of(a), properties_of(b));
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SKETCH_PARAMETERS_H_
