#include "tabsketch/string_key.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace tabsketch {

std::uint64_t string_key(std::string_view item, std::uint64_t seed) {
  return XXH3_64bits_withSeed(item.data(), item.size(), seed);
}

}  // namespace tabsketch
