#include "tabsketch/hash_family.h"

#include <string>

#include "tabsketch/error.h"

namespace tabsketch {

std::span<const HashFamilyName> hash_family_names() {
  static constexpr HashFamilyName kNames[] = {
      {HashFamily::kMixedTabulation, "mixed-tabulation", "mixed"},
      {HashFamily::kReadyMade, "ready-made", "ready-made"},
      {HashFamily::kPolynomial, "polynomial", "polynomial"},
      {HashFamily::kMixedTabulation16, "mixed-tabulation-16", "mixed16"},
      {HashFamily::kAes, "aes", "aes"},
      {HashFamily::kAesCmac, "aes-cmac", "aes-cmac"}};
  return kNames;
}

HashFamily hash_family_of(std::string_view name) {
  std::string known;
  for (const HashFamilyName& family : hash_family_names()) {
    if (name == family.name || name == family.short_name) return family.hash;
    known.append(known.empty() ? "" : ", ").append(family.short_name);
  }
  throw InvalidArgument("there is no hash family '" + std::string(name) +
                        "'; the families are " + known);
}

}  // namespace tabsketch
