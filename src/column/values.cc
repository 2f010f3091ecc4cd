// Reads the values of a block's rows.

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <string>

#include "src/base/scratch.h"
#include "src/column/block.h"
#include "tabsketch/arrow_abi.h"

namespace tabsketch {

std::uint64_t float_key(double value) {
  if (value >= -0x1p63 && value < 0x1p63) {
    const auto whole = static_cast<std::int64_t>(value);
    return static_cast<double>(whole) == value
               ? static_cast<std::uint64_t>(whole)
               : std::bit_cast<std::uint64_t>(value);
  }
  if (value > 0 && value < 0x1p64) return static_cast<std::uint64_t>(value);
  return std::isnan(value) ? 0x7FF8000000000000
                           : std::bit_cast<std::uint64_t>(value);
}

namespace internal {
namespace {

struct Float16 {
  std::uint16_t bits;
};

struct BoolByte {
  std::uint8_t byte;
};

// NOLINTNEXTLINE(bugprone-signed-char-misuse): an int8 keeps its sign.
std::uint64_t number_key(std::integral auto number) { return number; }
std::uint64_t number_key(double number) { return float_key(number); }
std::uint64_t number_key(BoolByte number) { return number.byte != 0 ? 1 : 0; }

std::uint64_t number_key(Float16 number) {
  const int exponent = number.bits >> 10 & 31;
  const int fraction = number.bits & 1023;
  double value = exponent == 0 ? std::ldexp(fraction, -24)
                               : std::ldexp(1024 + fraction, exponent - 25);
  if (exponent == 31) {
    value = fraction == 0 ? std::numeric_limits<double>::infinity()
                          : std::numeric_limits<double>::quiet_NaN();
  }
  return float_key(number.bits >> 15 != 0 ? -value : value);
}

// A view is four 32-bit words. The first is the length. Up to 12 bytes follow
// in place; a longer string gives its first four, its buffer and its offset.
// Masks stand in for a branch, which the lengths of words would defeat.
auto arrow_views(const ColumnData& column) {
  const std::span buffers(column.array->buffers, column.array->n_buffers);
  return
      [buffers, views = column.values, first = column.first](std::size_t row) {
        constexpr std::uint32_t kLongestInPlace = 12;
        const std::size_t start = 16 * (first + row);
        const auto word = [&](std::size_t i) -> std::size_t {
          return load_unaligned<std::uint32_t>(views + start, i);
        };
        const std::size_t apart = word(0) > kLongestInPlace ? SIZE_MAX : 0;
        const std::size_t buffer = 1 + ((1 + word(2)) & apart);
        if (buffer >= buffers.size()) {
          reject_damaged("a string lies outside its buffers");
        }
        const std::size_t offset = (word(3) & apart) | ((start + 4) & ~apart);
        return std::string_view(
            static_cast<const char*>(buffers[buffer]) + offset, word(0));
      };
}

std::string_view between_offsets(const ColumnData& column, std::size_t row) {
  const std::uint64_t begin = offset_at(column, row);
  const std::uint64_t end = offset_at(column, row + 1);
  if (begin > end || end > column.bytes.size()) {
    reject_damaged("a string's offsets decrease or lie outside its bytes");
  }
  return {column.bytes.data() + begin, static_cast<std::size_t>(end - begin)};
}

}  // namespace

// The loops read copies of the members, which no store to `out` can change.
template <class Number>
void ColumnBlock::numbers_as(std::uint64_t* out) const {
  const char* const first = entry_at(holder_, 0);
  const std::ptrdiff_t stride = holder_.stride;
  if (stride == sizeof(Number)) {
    for_each_row([=](std::size_t i, std::size_t row) {
      out[i] = number_key(load_unaligned<Number>(first, row));
    });
  } else {
    for_each_row([=](std::size_t i, std::size_t row) {
      out[i] = number_key(load_unaligned<Number>(
          first + static_cast<std::ptrdiff_t>(row) * stride));
    });
  }
}

void ColumnBlock::numbers(std::uint64_t* out) const {
  if (holder_.layout == ColumnLayout::kBits) {
    return for_each_row([&](std::size_t i, std::size_t row) {
      const std::size_t bit = holder_.first + row;
      out[i] =
          load_unaligned<std::uint8_t>(holder_.values, bit / 8) >> bit % 8 & 1;
    });
  }
  // In the order of NumberType.
  static constexpr void (ColumnBlock::*kReaders[])(std::uint64_t*)
      const = {&ColumnBlock::numbers_as<std::int8_t>,
               &ColumnBlock::numbers_as<std::int16_t>,
               &ColumnBlock::numbers_as<std::int32_t>,
               &ColumnBlock::numbers_as<std::uint64_t>,
               &ColumnBlock::numbers_as<std::uint8_t>,
               &ColumnBlock::numbers_as<std::uint16_t>,
               &ColumnBlock::numbers_as<std::uint32_t>,
               &ColumnBlock::numbers_as<std::uint64_t>,
               &ColumnBlock::numbers_as<Float16>,
               &ColumnBlock::numbers_as<float>,
               &ColumnBlock::numbers_as<double>,
               &ColumnBlock::numbers_as<BoolByte>};
  (this->*kReaders[static_cast<std::size_t>(holder_.number)])(out);
}

void ColumnBlock::strings(std::string_view* out) const {
  const auto read = [this, out](auto string_at) {
    if (!has_missing_) {
      return for_each_row(
          [=](std::size_t i, std::size_t row) { out[i] = string_at(row); });
    }
    // The entry of a missing row may point anywhere.
    for_each_row([=, present = present_](std::size_t i, std::size_t row) {
      out[i] = present[i] != 0 ? string_at(row) : std::string_view("");
    });
  };
  const ColumnData column = holder_;
  switch (column.layout) {
    case ColumnLayout::kViews:
      return read([&column](std::size_t row) {
        return *reinterpret_cast<const std::string_view*>(
            entry_at(column, row));
      });
    case ColumnLayout::kStdStrings:
      return read([&column](std::size_t row) -> std::string_view {
        return *reinterpret_cast<const std::string*>(entry_at(column, row));
      });
    case ColumnLayout::kOffsets:
      return read(
          [&column](std::size_t row) { return between_offsets(column, row); });
    case ColumnLayout::kArrowViews:
      return read(arrow_views(column));
    default:
      return read([&column](std::size_t row) {
        return std::string_view(entry_at(column, row), column.stride);
      });
  }
}

// Strings that lie end to end go to the hasher as they are, which then knows
// that it may read past the end of each.
template <class Offset>
bool ColumnBlock::hash_in_place(const StringHasher& hasher,
                                std::uint64_t* out) const {
  const char* const offsets = entry_at(holder_, 0);
  if (listed_ || holder_.stride != sizeof(Offset) ||
      reinterpret_cast<std::uintptr_t>(offsets) % sizeof(Offset) != 0) {
    return false;
  }
  hasher(holder_.bytes,
         std::span(reinterpret_cast<const Offset*>(offsets), count_ + 1),
         {out, count_});
  return true;
}

void ColumnBlock::keys(const StringHasher& hasher, std::uint64_t* out) const {
  const std::size_t count = count_;
  if (holder_.layout == ColumnLayout::kNone) {
    std::fill_n(out, count, 0);
    return;
  }
  if (holder_.kind != ColumnKind::kString) {
    numbers(out);
  } else if (holder_.layout == ColumnLayout::kViews && !has_missing_) {
    hasher({reinterpret_cast<const std::string_view*>(entry_at(holder_, 0)),
            count},
           {out, count});
  } else if (holder_.layout != ColumnLayout::kOffsets ||
             !(hash_in_place<std::int32_t>(hasher, out) ||
               hash_in_place<std::int64_t>(hasher, out))) {
    Scratch<std::string_view, kColumnBlock> views;
    strings(views.values);
    hasher({views.values, count}, {out, count});
  }
  if (!has_missing_) return;
  const std::uint8_t* const present = present_;
  for (std::size_t i = 0; i < count; ++i) out[i] &= -std::uint64_t{present[i]};
}

std::pair<std::size_t, std::size_t> ColumnBlock::list() const {
  if (has_missing_) return {0, 0};
  const std::size_t row = listed_ ? rows_[0] : 0;
  std::uint64_t begin = (holder_.first + row) * holder_.stride;
  std::uint64_t end = begin + holder_.stride;
  if (holder_.layout == ColumnLayout::kListOffsets) {
    begin = offset_at(holder_, row);
    end = offset_at(holder_, row + 1);
  } else if (holder_.layout == ColumnLayout::kListViews) {
    ColumnData lengths = holder_;
    lengths.values = static_cast<const char*>(holder_.array->buffers[2]);
    begin = offset_at(holder_, row);
    end = begin + offset_at(lengths, row);
  }
  if (begin > end ||
      end > static_cast<std::uint64_t>(holder_.array->children[0]->length)) {
    reject_damaged("a list lies outside its items");
  }
  return {begin, end};
}

}  // namespace internal
}  // namespace tabsketch
