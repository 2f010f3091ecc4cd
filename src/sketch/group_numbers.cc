#include "src/sketch/group_numbers.h"

#include <algorithm>
#include <span>
#include <string>

#include "src/base/batch.h"
#include "src/column/keys.h"
#include "tabsketch/error.h"
#include "tabsketch/grouped_sketch.h"

namespace tabsketch::internal {
namespace {

// Calls visit(words) on a block of a column of integers.
template <class Visit>
void with_words(const Column& block, const Visit& visit) {
  if (const auto words = keys_in_place<std::uint32_t>(block); !words.empty()) {
    return visit(words);
  }
  std::uint64_t words[kColumnBlock];
  std::uint8_t present[kColumnBlock];
  visit(
      read_keys(block, StringHasher(0), 0, block.size(), words, present).keys);
}

[[noreturn]] void reject_group(const Column& numbers, std::size_t row,
                               std::uint64_t word) {
  const std::string number =
      numbers.kind() == ColumnKind::kSigned
          ? std::to_string(static_cast<std::int64_t>(word))
          : std::to_string(word);
  throw InvalidArgument("the group number in row " + std::to_string(row) +
                        " is " + number + ", but must be from 0 to " +
                        std::to_string(kMaxGroups - 1));
}

}  // namespace

std::size_t groups_needed(const Column& numbers, std::size_t rows,
                          std::size_t present) {
  check_length("the column of group numbers", numbers.size(), rows);
  check_no_missing(numbers, "group numbers");
  if (rows != 0 && numbers.kind() != ColumnKind::kSigned &&
      numbers.kind() != ColumnKind::kUnsigned) {
    throw InvalidArgument(
        "group numbers must be integers; number the distinct values from 0");
  }
  for (std::size_t first = 0; first < rows; first += kColumnBlock) {
    const auto check = [&]<class Word>(std::span<const Word> words) {
      // Both tests are of high bits, so that one vectorised pass makes them.
      const auto last = static_cast<Word>(present - 1);
      Word bits = 0;
      for (const Word word : words) bits |= word | (last - word);
      if (bits < kMaxGroups) return;
      Word largest = 0;
      for (const Word word : words) largest = std::max(largest, word);
      if (largest >= kMaxGroups) {
        std::size_t i = 0;
        while (words[i] < kMaxGroups) ++i;
        reject_group(numbers, first + i, words[i]);
      }
      present = largest + 1;
    };
    with_words(numbers.slice(first, std::min(kColumnBlock, rows - first)),
               check);
  }
  return present;
}

void read_numbers(const Column& numbers, std::size_t first, std::size_t count,
                  std::uint32_t* out) {
  with_words(numbers.slice(first, count),
             [out](auto words) { std::ranges::copy(words, out); });
}

}  // namespace tabsketch::internal
