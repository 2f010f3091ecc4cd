// The keys of a column, for the hashes and sketchers.

#ifndef TABSKETCH_SRC_COLUMN_KEYS_H_
#define TABSKETCH_SRC_COLUMN_KEYS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "tabsketch/column.h"
#include "tabsketch/hash_family.h"
#include "tabsketch/string_key.h"

namespace tabsketch::internal {

inline constexpr std::size_t kColumnBlock = 1024;

struct KeyBlock {
  std::span<const std::uint64_t> keys;  // One for each row; 0 if it is missing.
  const std::uint8_t* present;  // 1 or 0 for each row; null if all are there.
};

// Reads rows [first, first + count) of the column, at most kColumnBlock. `keys`
// and `present` each have room for `count`. Contiguous 64-bit integers of which
// none is missing are returned where they lie. Throws InvalidArgument for lists
// and for a damaged column.
KeyBlock read_keys(const Column& column, const StringHasher& strings,
                   std::size_t first, std::size_t count, std::uint64_t* keys,
                   std::uint8_t* present);

// Throws InvalidArgument if the values cannot be the keys of this family:
// lists, or for ready-made hashes, floats and integers of under 64 bits.
void check_keys_of(const Column& column, HashFamily family);

// Throws InvalidArgument, which calls the column `what`, if a row is missing.
void check_no_missing(const Column& column, std::string_view what);

// All the keys, if they lie in memory as an array of Key. Otherwise empty.
template <class Key>
std::span<const Key> keys_in_place(const Column& column);

// Writes the keys of the rows that have a value, and returns how many there
// are. `out` has room for a key of every row.
std::size_t write_present_keys(const Column& column,
                               const StringHasher& strings, std::uint64_t* out);

// Calls visit(keys) with spans of 32-bit or 64-bit keys that together are the
// values of the column, in order. There is at least one call, and only one for
// a column of up to kColumnPiece rows.
inline constexpr std::size_t kColumnPiece = 16384;

template <class Visit>
void for_each_piece(const Column& column, const StringHasher& strings,
                    const Visit& visit) {
  if (const auto keys = keys_in_place<std::uint64_t>(column); !keys.empty()) {
    return visit(keys);
  }
  if (const auto keys = keys_in_place<std::uint32_t>(column); !keys.empty()) {
    return visit(keys);
  }
  const std::size_t room = std::min(column.size(), kColumnPiece);
  const std::unique_ptr<std::uint64_t[]> keys(new std::uint64_t[room]);
  std::size_t first = 0;
  do {
    const Column piece =
        column.slice(first, std::min(room, column.size() - first));
    visit(std::span<const std::uint64_t>(
        keys.get(), write_present_keys(piece, strings, keys.get())));
    first += piece.size();
  } while (first < column.size());
}

// The same for many sets, where set i is the rows from offsets[i] up to
// offsets[i + 1], which have been checked. Calls visit(keys, offsets) for the
// sets in order, as many at a time as the threads' caches hold.
using VisitSets = std::function<void(std::span<const std::uint64_t>,
                                     std::span<const std::uint64_t>)>;
void convert_sets(const Column& column, const StringHasher& strings,
                  std::span<const std::uint64_t> offsets, std::size_t threads,
                  const VisitSets& visit);

template <class Visit>
void for_each_part(const Column& column, const StringHasher& strings,
                   std::span<const std::uint64_t> offsets, std::size_t threads,
                   const Visit& visit) {
  const std::size_t first = offsets.front();
  const Column rows = column.slice(first, offsets.back() - first);
  const auto visited_in_place = [&]<class Key>(std::span<const Key> keys) {
    if (keys.empty()) return false;
    visit(std::span(keys.data() - first, offsets.back()), offsets);
    return true;
  };
  if (!visited_in_place(keys_in_place<std::uint64_t>(rows)) &&
      !visited_in_place(keys_in_place<std::uint32_t>(rows))) {
    convert_sets(column, strings, offsets, threads, visit);
  }
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_COLUMN_KEYS_H_
