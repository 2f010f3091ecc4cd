// Typed columns, as a database engine or Arrow holds them, and their keys.
//
// One value has one key, whatever holds it:
//   an integer   its value modulo 2^64, at any width. A boolean is 0 or 1, and
//                a date or a time is the integer that stores it.
//   a float      float_key()
//   a string     its key under a StringHasher
// A row may have no value. Sketchers leave such rows out.
//
// A call that takes a column beside spans of keys is a template, so that a
// vector of keys, which converts to either, goes to the span.

#ifndef TABSKETCH_COLUMN_H_
#define TABSKETCH_COLUMN_H_

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "tabsketch/attributes.h"
#include "tabsketch/string_key.h"

// arrow_abi.h defines these, as does every library that speaks Arrow.
struct ArrowArray;
struct ArrowSchema;

namespace tabsketch {

// The key of the integer that equals `value`, if one from -2^63 to 2^64 - 1
// does. Otherwise the bits of the double, with 0x7FF8000000000000 for any NaN.
std::uint64_t float_key(double value);

enum class NumberType : std::uint8_t {
  kInt8,
  kInt16,
  kInt32,
  kInt64,
  kUint8,
  kUint16,
  kUint32,
  kUint64,
  kFloat16,
  kFloat32,
  kFloat64,
  kBool,  // A byte, which is true unless it is 0.
};

// What a column's values are, in whichever layout.
enum class ColumnKind : std::uint8_t {
  kMissing,  // Arrow's null type: no row has a value.
  kSigned,
  kUnsigned,
  kFloat,
  kString,
  kList,  // Arrow's lists. They have no keys, but their items do.
};

// The kind of the arrays of this Arrow type. Throws InvalidArgument, which
// names the type, if a Column cannot read them.
ColumnKind column_kind(const ArrowSchema& schema);

class Column;

namespace internal {

template <class T, class... Types>
concept OneOf = (std::same_as<T, Types> || ...);

// Characters are left out, so that one string does not pass for a column.
template <class T>
concept ColumnNumber = OneOf<T, float, double> ||
    (std::integral<T> && sizeof(T) <= 8 &&
     !OneOf<T, char, wchar_t, char8_t, char16_t, char32_t>);

template <ColumnNumber T>
constexpr NumberType number_type() {
  using enum NumberType;
  if (std::same_as<T, bool>) return kBool;
  if (std::floating_point<T>) return sizeof(T) == 4 ? kFloat32 : kFloat64;
  const NumberType narrowest = std::is_signed_v<T> ? kInt8 : kUint8;
  return static_cast<NumberType>(static_cast<int>(narrowest) +
                                 std::countr_zero(sizeof(T)));
}

template <class T>
concept ColumnValue =
    ColumnNumber<T> || OneOf<T, std::string_view, std::string>;

template <class Range>
concept ColumnValues = ColumnValue<
    std::remove_cvref_t<decltype(*std::data(std::declval<const Range&>()))>>;

enum class ColumnLayout : std::uint8_t;

// src/column/layout.h says what each layout keeps here.
struct ColumnData {
  ColumnKind kind{};
  ColumnLayout layout{};
  NumberType number{};
  bool may_have_missing = false;
  std::size_t first = 0;
  std::size_t size = 0;
  const char* values = nullptr;
  std::ptrdiff_t stride = 0;
  std::string_view bytes = {};
  const std::uint8_t* validity = nullptr;
  std::size_t first_bit = 0;
  const ArrowSchema* schema = nullptr;
  const ArrowArray* array = nullptr;
};

const ColumnData& data_of(const Column& column);

}  // namespace internal

// A view of values that belong to the caller, and must outlive it. Making,
// copying and slicing one take constant time, and threads may share it.
class Column {
 public:
  Column() = default;  // No rows.

  // A vector, array or span of integers, floats, bool, std::string_view or
  // std::string.
  template <internal::ColumnValues Range>
  // NOLINTNEXTLINE(google-explicit-constructor): as a span does.
  Column(const Range& values)
      : Column(from(std::data(values), std::size(values))) {}

  // Numbers of a type that is known only at run time, in this machine's byte
  // order and at any alignment. Each is `stride` bytes after the one before;
  // without a stride, they lie side by side.
  Column(NumberType type, const void* first, std::size_t size);
  Column(NumberType type, const void* first, std::size_t size,
         std::ptrdiff_t stride);

  // Strings that lie end to end: string i is the bytes from offsets[i] up to
  // offsets[i + 1]. Reading them throws InvalidArgument if they leave `bytes`.
  Column(std::string_view bytes, std::span<const std::int32_t> offsets);
  Column(std::string_view bytes, std::span<const std::int64_t> offsets);

  // An array of Arrow's C data interface, which the caller still releases. It
  // may be dictionary or run-end encoded, a record of one field, or an
  // extension, which is read as its storage. Throws as column_kind() does.
  Column(const ArrowSchema& schema TABSKETCH_LIFETIME_BOUND,
         const ArrowArray& array TABSKETCH_LIFETIME_BOUND);

  // The same values, where row i has one only if bit first_bit + i is set. Bit
  // j is bitmap[j / 8] >> j % 8, as in Arrow. Throws InvalidArgument if the
  // bitmap is too short, or the column has one already.
  Column with_validity(std::span<const std::uint8_t> bitmap,
                       std::size_t first_bit = 0) const;

  // Throws InvalidArgument if the rows are not all in the column.
  Column slice(std::size_t first, std::size_t count) const;

  std::size_t size() const { return data_.size; }
  ColumnKind kind() const { return data_.kind; }
  bool may_have_missing() const { return data_.may_have_missing; }

  // These three write an entry for each row, and throw InvalidArgument if `out`
  // has another length or the column another kind.

  // 1 where the row has a value, and else 0.
  void presence(std::span<std::uint8_t> out) const;
  // A missing value gets 0.
  void keys(const StringHasher& strings, std::span<std::uint64_t> out) const;
  // A missing string is empty.
  void strings(std::span<std::string_view> out) const;

  // For lists: the items of all of them, and where one row's begin and end
  // among those. A missing list is empty.
  Column items() const;
  std::pair<std::size_t, std::size_t> list(std::size_t row) const;

 private:
  friend const internal::ColumnData& internal::data_of(const Column& column);

  explicit Column(const internal::ColumnData& data) : data_(data) {}

  template <class Number>
  static Column from(const Number* first, std::size_t size) {
    return {internal::number_type<Number>(), first, size};
  }
  static Column from(const std::string_view* first, std::size_t size);
  static Column from(const std::string* first, std::size_t size);

  internal::ColumnData data_;
};

namespace internal {

inline const ColumnData& data_of(const Column& column) { return column.data_; }

// The keys of a column of numbers: where they lie, or else written to `out`.
std::span<const std::uint32_t> hash_input(const Column& numbers,
                                          std::span<std::uint32_t> out);
std::span<const std::uint64_t> hash_input(const Column& numbers,
                                          std::span<std::uint64_t> out);

// What every hash of integers takes besides its own keys. Both calls throw
// InvalidArgument on a key that is wider than the hash.
template <class Hash, class Key>
class ColumnHash {
 public:
  // The hash of float_key(value).
  template <std::floating_point Float>
  Key operator()(Float value) const {
    Key key = 0;
    return self()(hash_input(std::span(&value, 1), std::span(&key, 1))[0]);
  }

  // out[i] is the hash of row i's key. Throws InvalidArgument if the lengths
  // differ, if a row has no value, and for strings: pass their keys().
  template <class = void>
  void operator()(const Column& numbers, std::span<Key> out) const {
    self()(hash_input(numbers, out), out);
  }

 private:
  friend Hash;

  ColumnHash() = default;

  const Hash& self() const { return static_cast<const Hash&>(*this); }
};

}  // namespace internal
}  // namespace tabsketch

#endif  // TABSKETCH_COLUMN_H_
