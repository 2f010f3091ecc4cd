#ifndef TABSKETCH_STRING_KEY_H_
#define TABSKETCH_STRING_KEY_H_

#include <cstdint>
#include <span>
#include <string_view>

namespace tabsketch {

// The key that stands for a string item: XXH3-64 of its bytes. Pass the seed
// of the sketcher, as the program and the Python package do. XXH3 has no proof:
// a sketch's guarantee holds for the keys, and so for strings only as far as
// their keys differ.
std::uint64_t string_key(std::string_view item, std::uint64_t seed);

// out[i] = string_key(items[i], seed). On short items of mixed lengths, such as
// words, this is faster than a loop. Throws InvalidArgument if the lengths of
// `items` and `out` differ.
void string_keys(std::span<const std::string_view> items, std::uint64_t seed,
                 std::span<std::uint64_t> out);

}  // namespace tabsketch

#endif  // TABSKETCH_STRING_KEY_H_
