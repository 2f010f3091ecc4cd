#ifndef TABSKETCH_STRING_KEY_H_
#define TABSKETCH_STRING_KEY_H_

#include <cstdint>
#include <string_view>

namespace tabsketch {

// The key that stands for a string item: XXH3-64 of its bytes. Pass the seed
// of the sketcher, as the program and the Python package do.
std::uint64_t string_key(std::string_view item, std::uint64_t seed);

}  // namespace tabsketch

#endif  // TABSKETCH_STRING_KEY_H_
