// The compact form of a counter's entries, as docs/format.md defines it: a list
// of those that are not 0 while they are few, and else all of them, packed.
// Any entries have just one such form, and the reader refuses every other.

#ifndef TABSKETCH_SRC_STORE_COMPACT_ROW_H_
#define TABSKETCH_SRC_STORE_COMPACT_ROW_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "src/store/stored_format.h"

namespace tabsketch::internal {

// An item takes about two bytes, and a packed register at least four bits.
inline std::size_t most_listed(std::size_t size) { return size / 4; }

// The length of the list that follows; none if a whole row does.
inline void write_length(std::optional<std::size_t> length, StoredWriter& out) {
  out.write_varint(length ? *length + 1 : 0);
}

inline std::optional<std::size_t> read_length(StoredReader& in,
                                              std::size_t size) {
  const std::uint64_t head = in.read_varint();
  if (head == 0) return std::nullopt;
  if (head - 1 > std::min(most_listed(size), in.bytes_left())) {
    StoredReader::fail("a list is too long");
  }
  return head - 1;
}

// Increasing numbers, each as how many lie unused between it and the last.
class Gaps {
 public:
  void write(std::uint64_t number, StoredWriter& out) {
    out.write_varint(number - next_);
    next_ = number + 1;
  }

  std::uint64_t read(StoredReader& in, std::uint64_t most) {
    const std::uint64_t gap = in.read_varint();
    if (ended_ || gap > most - next_) {
      StoredReader::fail("a list runs out of range");
    }
    const std::uint64_t number = next_ + gap;
    ended_ = number == most;
    next_ = number + 1;
    return number;
  }

 private:
  std::uint64_t next_ = 0;
  bool ended_ = false;
};

// Calls visit(index, entry) on each of the items of a list.
template <class Entry, class Visit>
void read_listed(StoredReader& in, std::size_t length, std::size_t size,
                 const Visit& visit) {
  Gaps gaps;
  for (std::size_t i = 0; i < length; ++i) {
    const std::size_t index = gaps.read(in, size - 1);
    const std::uint64_t entry = in.read_varint();
    if (entry == 0 || entry > std::numeric_limits<Entry>::max()) {
      StoredReader::fail("a listed entry is out of range");
    }
    visit(index, static_cast<Entry>(entry));
  }
}

// What the packed form says of a row before its bits.
struct Packing {
  std::uint64_t least;
  std::uint64_t bits;  // Of each entry less the least; never 0.

  friend bool operator==(const Packing&, const Packing&) = default;
};

template <class Entry>
Packing packing_of(std::span<const Entry> row) {
  Entry least = row[0];
  Entry largest = row[0];
  for (const Entry entry : row) {
    least = std::min(least, entry);
    largest = std::max(largest, entry);
  }
  const std::uint64_t range = largest - least;
  return {least, static_cast<std::uint64_t>(std::bit_width(range | 1))};
}

template <class Entry>
std::size_t count_filled(std::span<const Entry> row) {
  return row.size() - std::ranges::count(row, 0);
}

// Its size is a multiple of 8, so the bits fill whole bytes. An entry has at
// most 61 of them, and is moved in two pieces if it has more than 32.
template <class Entry>
void write_packed(std::span<const Entry> row, StoredWriter& out) {
  const auto [least, bits] = packing_of(row);
  out.write_varint(least);
  out.write_varint(bits);
  std::uint8_t* next = out.extend(row.size() / 8 * bits).data();
  std::uint64_t held = 0;
  std::uint64_t held_bits = 0;
  const auto put = [&](std::uint64_t piece, std::uint64_t width) {
    held |= piece << held_bits;
    for (held_bits += width; held_bits >= 8; held_bits -= 8, held >>= 8) {
      *next++ = static_cast<std::uint8_t>(held);
    }
  };
  for (const Entry entry : row) {
    const std::uint64_t rest = entry - least;
    put(rest & 0xFFFFFFFF, std::min<std::uint64_t>(bits, 32));
    if (bits > 32) put(rest >> 32, bits - 32);
  }
}

template <class Entry>
std::vector<Entry> read_packed(StoredReader& in, std::size_t size) {
  const Packing packing = {in.read_varint(), in.read_varint()};
  if (packing.bits == 0 || packing.bits > 8 * sizeof(Entry)) {
    StoredReader::fail("packed entries have an impossible width");
  }
  const std::uint8_t* next = in.take(size / 8 * packing.bits).data();
  std::uint64_t held = 0;
  std::uint64_t held_bits = 0;
  const auto get = [&](std::uint64_t width) {
    for (; held_bits < width; held_bits += 8) {
      held |= std::uint64_t{*next++} << held_bits;
    }
    const std::uint64_t piece = held & ((std::uint64_t{1} << width) - 1);
    held >>= width;
    held_bits -= width;
    return piece;
  };
  std::vector<Entry> row(size);
  for (Entry& entry : row) {
    std::uint64_t rest = get(std::min<std::uint64_t>(packing.bits, 32));
    if (packing.bits > 32) rest |= get(packing.bits - 32) << 32;
    entry = static_cast<Entry>(packing.least + rest);
  }
  // A sum that wrapped around is below the least, and so is caught too.
  if (packing_of<Entry>(row) != packing ||
      count_filled<Entry>(row) <= most_listed(size)) {
    StoredReader::fail("entries are not in their compact form");
  }
  return row;
}

template <class Entry>
void write_compact(std::span<const Entry> row, StoredWriter& out) {
  const std::size_t filled = count_filled(row);
  if (filled > most_listed(row.size())) {
    write_length(std::nullopt, out);
    return write_packed(row, out);
  }
  write_length(filled, out);
  Gaps gaps;
  for (std::size_t index = 0; index < row.size(); ++index) {
    if (row[index] == 0) continue;
    gaps.write(index, out);
    out.write_varint(row[index]);
  }
}

template <class Entry>
std::vector<Entry> read_compact(StoredReader& in, std::size_t size) {
  const std::optional<std::size_t> length = read_length(in, size);
  if (!length) return read_packed<Entry>(in, size);
  std::vector<Entry> row(size);
  read_listed<Entry>(in, *length, size, [&](std::size_t index, Entry entry) {
    row[index] = entry;
  });
  return row;
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_STORE_COMPACT_ROW_H_
