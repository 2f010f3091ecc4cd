#include "tools/python/input/arrow_values.h"

#include <array>
#include <charconv>
#include <cstring>

#include "tabsketch/error.h"

namespace tabsketch::python {
namespace {

// Arrow recommends aligned buffers, but does not promise them.
template <class Integer>
Integer load(const void* base, std::size_t index) {
  Integer value;
  std::memcpy(&value, static_cast<const char*>(base) + index * sizeof value,
              sizeof value);
  return value;
}

// An extension gives its storage another meaning: a period of time is stored as
// an integer, for one. The metadata is a count of
// pairs, and then keys and values, each after its length.
bool is_extension(const char* metadata) {
  if (metadata == nullptr) return false;
  const auto pairs = load<std::int32_t>(metadata, 0);
  metadata += sizeof pairs;
  const auto next = [&metadata] {
    const std::string_view text(metadata + sizeof(std::int32_t),
                                load<std::int32_t>(metadata, 0));
    metadata = text.data() + text.size();
    return text;
  };
  for (std::int32_t pair = 0; pair < pairs; ++pair) {
    const std::string_view key = next();
    const std::string_view value = next();
    if (key == "ARROW:extension:name") return value != "arrow.json";
  }
  return false;
}

template <class Offset>
void read_between_offsets(const ArrowArray& array, std::size_t first,
                          std::size_t count, std::string_view* out) {
  const void* const offsets = array.buffers[1];
  const auto* const bytes = static_cast<const char*>(array.buffers[2]);
  for (std::size_t i = 0; i < count; ++i) {
    const auto begin = load<Offset>(offsets, first + i);
    const auto end = load<Offset>(offsets, first + i + 1);
    out[i] = {bytes + begin, static_cast<std::size_t>(end - begin)};
  }
}

// A view is four 32-bit words. The first is the length. Up to 12 bytes follow
// in place; a longer string gives its first four, its buffer and its offset.
void read_views(const ArrowArray& array, std::size_t first, std::size_t count,
                std::string_view* out) {
  constexpr std::size_t kViewBytes = 16;
  constexpr std::uint32_t kLongestInPlace = 12;
  const auto* view = static_cast<const char*>(array.buffers[1]);
  const void* const* const buffers = array.buffers;
  view += first * kViewBytes;
  for (std::size_t i = 0; i < count; ++i, view += kViewBytes) {
    // Masks in place of a branch, which the lengths of words would defeat.
    const auto length = load<std::uint32_t>(view, 0);
    const std::size_t apart = length > kLongestInPlace ? SIZE_MAX : 0;
    const std::size_t buffer = 1 + ((1 + load<std::uint32_t>(view, 2)) & apart);
    const std::size_t offset = (load<std::uint32_t>(view, 3) & apart) |
                               (((first + i) * kViewBytes + 4) & ~apart);
    out[i] = {static_cast<const char*>(buffers[buffer]) + offset, length};
  }
}

}  // namespace

ArrowType::ArrowType(const ArrowSchema& schema) {
  struct Format {
    std::string_view code;
    ArrowKind kind;
    Layout layout;
    std::size_t width = 0;
    bool is_signed = true;
  };
  using enum ArrowKind;
  using enum Layout;
  static constexpr std::array<Format, 22> kFormats = {{
      {"n", kNull, kNone},
      {"c", kInteger, kFixed, 1},
      {"s", kInteger, kFixed, 2},
      {"i", kInteger, kFixed, 4},
      {"l", kInteger, kFixed, 8},
      {"C", kInteger, kFixed, 1, false},
      {"S", kInteger, kFixed, 2, false},
      {"I", kInteger, kFixed, 4, false},
      {"L", kInteger, kFixed, 8, false},
      {"u", kText, kOffsets, 4},
      {"U", kText, kOffsets, 8},
      {"vu", kText, kViews},
      {"z", kBytes, kOffsets, 4},
      {"Z", kBytes, kOffsets, 8},
      {"vz", kBytes, kViews},
      {"w", kBytes, kFixed},
      {"+l", kList, kOffsets, 4},
      {"+L", kList, kOffsets, 8},
      {"+vl", kList, kViews, 4},
      {"+vL", kList, kViews, 8},
      {"+w", kList, kFixed},
      {"+s", kOther, kField},
  }};
  if (is_extension(schema.metadata)) return;
  const std::string_view text = schema.format;
  const std::string_view code = text.substr(0, text.find(':'));
  for (const Format& format : kFormats) {
    if (format.code != code) continue;
    kind = format.kind;
    layout = format.layout;
    width = format.width;
    is_signed = format.is_signed;
    if (code != text) {
      std::from_chars(&text[code.size() + 1], text.data() + text.size(), width);
    }
  }
  if (schema.dictionary != nullptr) {
    layout = kDictionary;
    child = std::make_unique<ArrowType>(*schema.dictionary);
    kind = child->kind;
  } else if (schema.n_children == 1) {
    child = std::make_unique<ArrowType>(*schema.children[0]);
    if (layout == kField || child->kind == kOther) kind = child->kind;
  }
}

ArrowValues::ArrowValues(const ArrowType& type, const ArrowArray& array)
    : type_(&type), array_(&array) {
  if (type.kind == ArrowKind::kNull) return;
  if (array.null_count != 0) {
    validity_ = static_cast<const std::uint8_t*>(array.buffers[0]);
  }
  if (type.child) {
    child_ = std::make_unique<ArrowValues>(
        *type.child, type.layout == Layout::kDictionary ? *array.dictionary
                                                        : *array.children[0]);
  }
  may_have_nulls_ =
      validity_ != nullptr || (is_indirect() && child_->may_have_nulls());
}

bool ArrowValues::is_null(std::size_t row) const {
  if (!may_have_nulls_) return false;
  if (kind() == ArrowKind::kNull) return true;
  const std::size_t bit = array_->offset + row;
  if (validity_ != nullptr && (validity_[bit / 8] >> bit % 8 & 1) == 0) {
    return true;
  }
  return is_indirect() && child_->is_null(child_row(row));
}

std::size_t ArrowValues::next_null(std::size_t begin, std::size_t end) const {
  if (!may_have_nulls_) return end;
  while (begin < end && !is_null(begin)) ++begin;
  return begin;
}

IntegerRun ArrowValues::integers(int buffer) const {
  const IntegerRun all = {
      .data = static_cast<const char*>(array_->buffers[buffer]),
      .stride = static_cast<std::ptrdiff_t>(type_->width),
      .width = type_->width,
      .is_signed = type_->is_signed};
  return all.slice(array_->offset, array_->offset + size());
}

std::size_t ArrowValues::child_row(std::size_t row) const {
  const std::uint64_t index =
      type_->layout == Layout::kField ? array_->offset + row : integers(1)[row];
  if (index >= child_->size()) {
    throw InvalidArgument(
        "the Arrow array is damaged: an index lies outside its dictionary");
  }
  return index;
}

std::optional<IntegerRun> ArrowValues::run() const {
  if (kind() != ArrowKind::kInteger || may_have_nulls_ || is_indirect()) {
    return std::nullopt;
  }
  return integers(1);
}

bool ArrowValues::is_signed() const {
  return is_indirect() ? child_->is_signed() : type_->is_signed;
}

template <class Value>
void ArrowValues::read_indirect(std::size_t begin, std::size_t end,
                                Value* out) const {
  if (type_->layout == Layout::kField) {
    return child_->read(array_->offset + begin, array_->offset + end, out);
  }
  for (std::size_t row = begin; row < end; ++row) {
    const std::size_t index = child_row(row);
    child_->read(index, index + 1, out++);
  }
}

void ArrowValues::read(std::size_t begin, std::size_t end,
                       std::uint64_t* out) const {
  if (is_indirect()) return read_indirect(begin, end, out);
  integers(1).slice(begin, end).convert(out);
}

void ArrowValues::read(std::size_t begin, std::size_t end,
                       std::string_view* out) const {
  if (is_indirect()) return read_indirect(begin, end, out);
  const std::size_t first = array_->offset + begin;
  const std::size_t count = end - begin;
  const std::size_t width = type_->width;
  if (type_->layout == Layout::kViews) {
    read_views(*array_, first, count, out);
  } else if (type_->layout == Layout::kFixed) {
    const auto* const bytes = static_cast<const char*>(array_->buffers[1]);
    for (std::size_t i = 0; i < count; ++i) {
      out[i] = {bytes + (first + i) * width, width};
    }
  } else if (width == 4) {
    read_between_offsets<std::int32_t>(*array_, first, count, out);
  } else {
    read_between_offsets<std::int64_t>(*array_, first, count, out);
  }
}

const ArrowValues& ArrowValues::items() const {
  return is_indirect() ? child_->items() : *child_;
}

std::pair<std::size_t, std::size_t> ArrowValues::range(std::size_t row) const {
  if (is_indirect()) return child_->range(child_row(row));
  std::uint64_t begin = (array_->offset + row) * type_->width;
  std::uint64_t end = begin + type_->width;
  if (type_->layout != Layout::kFixed) {
    begin = integers(1)[row];
    end = type_->layout == Layout::kViews ? begin + integers(2)[row]
                                          : integers(1)[row + 1];
  }
  if (begin > end || end > child_->size()) {
    throw InvalidArgument(
        "the Arrow array is damaged: a list lies outside its items");
  }
  return {begin, end};
}

}  // namespace tabsketch::python
