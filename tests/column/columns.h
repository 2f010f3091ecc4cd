// Random rows in each layout of a column, with the keys that they should have.

#ifndef TABSKETCH_TESTS_COLUMN_COLUMNS_H_
#define TABSKETCH_TESTS_COLUMN_COLUMNS_H_

#include <cstdint>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/column.h"

namespace tabsketch::test {

using ColumnKeys = std::vector<std::uint64_t>;

inline ColumnKeys keys_of(const Column& column,
                          const StringHasher& hasher = StringHasher(0)) {
  ColumnKeys keys(column.size());
  column.keys(hasher, keys);
  return keys;
}

struct KnownColumn {
  Column column;
  std::vector<std::optional<std::uint64_t>> keys;
};

struct Rows {
  static constexpr std::size_t kFirstBit = 5;

  Rows(std::size_t count, std::uint64_t seed) : size(count) {
    std::mt19937_64 random(seed);
    for (std::size_t i = 0; i < count; ++i) {
      wide.push_back(static_cast<std::int64_t>(random()));
      narrow.push_back(static_cast<std::int32_t>(random() % 5000));
      negative.push_back(-narrow.back());
      strings.push_back(std::string(random() % 30, 'x') +
                        std::to_string(random() % 99));
      bytes += strings.back();
      offsets.push_back(static_cast<std::int32_t>(bytes.size()));
      long_offsets.push_back(offsets.back());
    }
    views.assign(strings.begin(), strings.end());
    // Some blocks of rows have every value.
    for (std::size_t i = 0; i < count / 8 + 2; ++i) {
      validity.push_back(i / 200 % 2 == 0 ? random() % 256 : 255);
    }
  }

  // Each layout, with every value and with some missing.
  std::vector<KnownColumn> columns(const StringHasher& hasher) const {
    KnownColumn words = {strings, {}};
    for (const std::string& string : strings)
      words.keys.emplace_back(hasher(string));
    std::vector<KnownColumn> all = {
        {wide, {wide.begin(), wide.end()}},
        {narrow, {narrow.begin(), narrow.end()}},
        {negative, {negative.begin(), negative.end()}},
        words,
        {views, words.keys},
        {{bytes, offsets}, words.keys},
        {{bytes, long_offsets}, words.keys}};
    for (KnownColumn known : std::vector(all)) {
      known.column = known.column.with_validity(validity, kFirstBit);
      for (std::size_t bit = kFirstBit; bit < kFirstBit + size; ++bit) {
        if ((validity[bit / 8] >> bit % 8 & 1) == 0)
          known.keys[bit - kFirstBit].reset();
      }
      all.push_back(known);
    }
    return all;
  }

  std::size_t size;
  std::vector<std::int64_t> wide;
  std::vector<std::int32_t> narrow;
  std::vector<std::int32_t> negative;
  std::vector<std::string> strings;
  std::vector<std::string_view> views;
  std::string bytes;
  std::vector<std::int32_t> offsets = {0};
  std::vector<std::int64_t> long_offsets = {0};
  std::vector<std::uint8_t> validity;
};

}  // namespace tabsketch::test

#endif  // TABSKETCH_TESTS_COLUMN_COLUMNS_H_
