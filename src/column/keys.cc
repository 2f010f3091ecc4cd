#include "src/column/keys.h"

#include <string>

#include "src/base/batch.h"
#include "src/column/block.h"
#include "tabsketch/error.h"
#include "tabsketch/threads.h"

namespace tabsketch::internal {
namespace {

void check_not_lists(const Column& column) {
  if (column.kind() != ColumnKind::kList) return;
  throw InvalidArgument(
      "a list has no key; to sketch each, pass the items to sketch_batch()");
}

// Whether the entries are an aligned array of integers as wide as Key.
template <class Key>
bool is_array_of(const ColumnData& column) {
  constexpr std::ptrdiff_t kWidth = sizeof(Key);
  return column.layout == ColumnLayout::kNumbers &&
         column.kind != ColumnKind::kFloat && column.stride == kWidth &&
         width_of(column.number) == kWidth &&
         reinterpret_cast<std::uintptr_t>(column.values) % kWidth == 0;
}

// Moves the keys of the rows that are present to `out`, which may be the keys.
std::size_t compact(const KeyBlock& block, std::uint64_t* out) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < block.keys.size(); ++i) {
    out[kept] = block.keys[i];
    kept += block.present[i];
  }
  return kept;
}

// Leaves out the keys of missing rows, and lowers the offsets to match.
void close_gaps(const Column& rows, std::uint64_t* keys,
                std::span<std::uint64_t> offsets) {
  std::vector<std::uint8_t> present(rows.size());
  rows.presence(present);
  std::size_t begin = 0;
  for (std::size_t set = 1; set < offsets.size(); ++set) {
    const std::size_t end = offsets[set];
    const std::size_t kept = offsets[set - 1];
    offsets[set] =
        kept + compact({{keys + begin, end - begin}, present.data() + begin},
                       keys + kept);
    begin = end;
  }
}

void check_hash_input(const Column& column, std::size_t hashes) {
  check_length("the output", hashes, column.size());
  if (column.kind() == ColumnKind::kString) {
    throw InvalidArgument(
        "this hash takes numbers; Column::keys() gives those of strings");
  }
  check_no_missing(column, "keys");
}

}  // namespace

KeyBlock read_keys(const Column& column, const StringHasher& strings,
                   std::size_t first, std::size_t count, std::uint64_t* keys,
                   std::uint8_t* present) {
  check_not_lists(column);
  const ColumnData& data = data_of(column);
  const ColumnBlock block(data, first, count, present);
  if (!block.has_missing() && is_array_of<std::uint64_t>(data)) {
    return {
        {reinterpret_cast<const std::uint64_t*>(entry_at(data, first)), count},
        nullptr};
  }
  block.keys(strings, keys);
  return {{keys, count}, block.has_missing() ? present : nullptr};
}

void check_keys_of(const Column& column, HashFamily family) {
  check_not_lists(column);
  if (family != HashFamily::kReadyMade || column.size() == 0) return;
  if (column.kind() == ColumnKind::kFloat) {
    throw InvalidArgument("ready-made hashes must be integers, not floats");
  }
  if (column.kind() != ColumnKind::kSigned &&
      column.kind() != ColumnKind::kUnsigned) {
    return;
  }
  const std::ptrdiff_t width = width_of(innermost(data_of(column)).number);
  if (width == 8) return;
  throw InvalidArgument("ready-made hashes must have 64 bits, not " +
                        std::to_string(8 * width));
}

void check_no_missing(const Column& column, std::string_view what) {
  if (!column.may_have_missing()) return;
  std::uint8_t present[kColumnBlock];
  for (std::size_t first = 0; first < column.size(); first += kColumnBlock) {
    const std::size_t count = std::min(kColumnBlock, column.size() - first);
    if (!ColumnBlock(data_of(column), first, count, present).has_missing()) {
      continue;
    }
    const auto row = first + (std::find(present, present + count, 0) - present);
    throw InvalidArgument("row " + std::to_string(row) + " of the " +
                          std::string(what) +
                          " has no value; fill it in, or drop the row");
  }
}

template <class Key>
std::span<const Key> keys_in_place(const Column& column) {
  const ColumnData& data = data_of(column);
  if (data.may_have_missing || !is_array_of<Key>(data)) return {};
  const std::span keys(reinterpret_cast<const Key*>(entry_at(data, 0)),
                       data.size);
  if (data.number == NumberType::kInt32) {
    // The key of a negative one has 64 bits.
    Key all = 0;
    for (const Key key : keys) all |= key;
    if (all >> 31 != 0) return {};
  }
  return keys;
}

template std::span<const std::uint32_t> keys_in_place(const Column&);
template std::span<const std::uint64_t> keys_in_place(const Column&);

std::size_t write_present_keys(const Column& column,
                               const StringHasher& strings,
                               std::uint64_t* out) {
  check_not_lists(column);
  std::uint8_t present[kColumnBlock];
  std::size_t kept = 0;
  for (std::size_t first = 0; first < column.size(); first += kColumnBlock) {
    const std::size_t count = std::min(kColumnBlock, column.size() - first);
    const ColumnBlock block(data_of(column), first, count, present);
    std::uint64_t* const keys = out + kept;
    block.keys(strings, keys);
    kept +=
        block.has_missing() ? compact({{keys, count}, present}, keys) : count;
  }
  return kept;
}

void convert_sets(const Column& column, const StringHasher& strings,
                  std::span<const std::uint64_t> offsets, std::size_t threads,
                  const VisitSets& visit) {
  if (threads == 0) threads = available_threads();
  // Several threads need enough work to be worth starting.
  const std::size_t most_rows =
      threads == 1 ? kColumnPiece
                   : 8 * kColumnPiece * std::min<std::size_t>(threads, 64);
  std::vector<std::uint64_t> keys;
  std::vector<std::uint64_t> borders;
  while (offsets.size() > 1) {
    const std::uint64_t first = offsets.front();
    const std::size_t least = std::min(threads, offsets.size() - 1);
    const auto after = std::upper_bound(offsets.begin() + 1 + least,
                                        offsets.end(), first + most_rows);
    borders.assign(offsets.begin(), after);
    for (std::uint64_t& border : borders) border -= first;
    const Column rows = column.slice(first, borders.back());
    if (keys.size() < rows.size()) keys.resize(rows.size());
    parallel_for(rows.size(), kColumnPiece, threads,
                 [&](std::size_t begin, std::size_t end) {
                   rows.slice(begin, end - begin)
                       .keys(strings, {&keys[begin], end - begin});
                 });
    if (rows.may_have_missing()) close_gaps(rows, keys.data(), borders);
    visit({keys.data(), borders.back()}, borders);
    offsets = offsets.subspan(borders.size() - 1);
  }
}

std::span<const std::uint64_t> hash_input(const Column& numbers,
                                          std::span<std::uint64_t> out) {
  check_hash_input(numbers, out.size());
  const auto in_place = keys_in_place<std::uint64_t>(numbers);
  if (!in_place.empty()) return in_place;
  numbers.keys(StringHasher(0), out);
  return out;
}

std::span<const std::uint32_t> hash_input(const Column& numbers,
                                          std::span<std::uint32_t> out) {
  check_hash_input(numbers, out.size());
  const auto in_place = keys_in_place<std::uint32_t>(numbers);
  if (!in_place.empty()) return in_place;
  auto next = out.begin();
  for_each_piece(numbers, StringHasher(0), [&next](auto keys) {
    for (const std::uint64_t key : keys) {
      if (key > UINT32_MAX) {
        throw InvalidArgument("the key " +
                              std::to_string(static_cast<std::int64_t>(key)) +
                              " is not from 0 to 2^32 - 1; use a 64-bit hash");
      }
      *next++ = static_cast<std::uint32_t>(key);
    }
  });
  return out;
}

}  // namespace tabsketch::internal
