// The bytes of a stored sketch whose body is some fields and one array, as
// docs/format.md defines them.

#ifndef TABSKETCH_REFERENCE_STORED_H_
#define TABSKETCH_REFERENCE_STORED_H_

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace tabsketch::reference {

template <class Item>
std::vector<std::uint8_t> stored_bytes(int version, int kind,
                                       std::uint64_t seed,
                                       std::string_view label,
                                       const std::vector<std::uint64_t>& fields,
                                       const std::vector<Item>& items) {
  std::vector<std::uint8_t> bytes = {0x89, 'T',  'S',  'K',
                                     '\r', '\n', 0x1A, '\n'};
  const auto put = [&](std::uint64_t number, std::size_t width) {
    for (std::size_t i = 0; i < width; ++i) bytes.push_back(number >> (8 * i));
  };
  const std::size_t body = 8 * fields.size() + 8 + sizeof(Item) * items.size();
  put(version, 2);
  put(kind, 2);
  put(label.size(), 4);
  put(32 + label.size() + body + 8, 8);
  put(seed, 8);
  for (const char letter : label) put(letter, 1);
  for (const std::uint64_t field : fields) put(field, 8);
  put(items.size(), 8);
  for (const Item item : items) put(item, sizeof(Item));
  put(XXH3_64bits(bytes.data(), bytes.size()), 8);
  return bytes;
}

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_STORED_H_
