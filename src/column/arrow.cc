// Arrays of Arrow's C data interface as columns. The interface gives no sizes
// of buffers, so only offsets and indices can be checked, as they are read.

#include <charconv>
#include <string>
#include <string_view>

#include "src/column/layout.h"
#include "tabsketch/arrow_abi.h"
#include "tabsketch/error.h"

namespace tabsketch {
namespace internal {
namespace {

struct ArrowFormat {
  std::string_view start;  // Of the format string.
  ColumnLayout layout;
  NumberType number = {};
  std::int64_t buffers = 2;  // At least.
  std::int64_t children = 0;
};

const ArrowFormat* find_format(std::string_view text) {
  using enum ColumnLayout;
  using enum NumberType;
  static constexpr ArrowFormat kFormats[] = {
      {"l", kNumbers, kInt64},
      {"u", kOffsets, kInt32, 3},
      {"U", kOffsets, kInt64, 3},
      {"z", kOffsets, kInt32, 3},
      {"Z", kOffsets, kInt64, 3},
      {"vu", kArrowViews},
      {"vz", kArrowViews},
      {"w:", kFixedBytes},
      {"c", kNumbers, kInt8},
      {"s", kNumbers, kInt16},
      {"i", kNumbers, kInt32},
      {"C", kNumbers, kUint8},
      {"S", kNumbers, kUint16},
      {"I", kNumbers, kUint32},
      {"L", kNumbers, kUint64},
      {"e", kNumbers, kFloat16},
      {"f", kNumbers, kFloat32},
      {"g", kNumbers, kFloat64},
      {"b", kBits, kBool},
      {"n", kNone, {}, 0},
      // Dates, times of day, timestamps, durations and intervals of months.
      {"tdD", kNumbers, kInt32},
      {"tdm", kNumbers, kInt64},
      {"tts", kNumbers, kInt32},
      {"ttm", kNumbers, kInt32},
      {"ttu", kNumbers, kInt64},
      {"ttn", kNumbers, kInt64},
      {"ts", kNumbers, kInt64},
      {"tD", kNumbers, kInt64},
      {"tiM", kNumbers, kInt32},
      {"+l", kListOffsets, kInt32, 2, 1},
      {"+L", kListOffsets, kInt64, 2, 1},
      {"+vl", kListViews, kInt32, 3, 1},
      {"+vL", kListViews, kInt64, 3, 1},
      {"+w:", kFixedLists, {}, 1, 1},
      {"+s", kField, {}, 1, 1},
      {"+r", kRuns, {}, 0, 2},
  };
  for (const ArrowFormat& format : kFormats) {
    if (text.starts_with(format.start)) return &format;
  }
  return nullptr;
}

[[noreturn]] void reject_type(const ArrowSchema& schema) {
  const std::string format = schema.format;
  if (format == "+s") {
    throw InvalidArgument("Arrow's records of " +
                          std::to_string(schema.n_children) +
                          " fields have no key; select one column, or pass "
                          "several to row_keys()");
  }
  constexpr std::pair<const char*, const char*> kNames[] = {{"d:", "decimals"},
                                                            {"ti", "intervals"},
                                                            {"+m", "maps"},
                                                            {"+u", "unions"}};
  std::string name = "values";
  for (const auto& [start, its_name] : kNames) {
    if (format.starts_with(start)) name = its_name;
  }
  throw InvalidArgument("Arrow's " + name + " of the format '" + format +
                        "' have no key; cast them to numbers or strings");
}

const ArrowFormat& format_of(const ArrowSchema& schema) {
  if (schema.release == nullptr) reject_damaged("its schema was released");
  const ArrowFormat* const format = find_format(schema.format);
  if (format == nullptr || format->children != schema.n_children) {
    reject_type(schema);
  }
  return *format;
}

// An extension is read as its storage, but this one stores true as any byte
// but 0. The metadata is a count of pairs, and then keys and values, each after
// its length.
bool is_bool8(const char* metadata) {
  if (metadata == nullptr) return false;
  const auto pairs = load_unaligned<std::int32_t>(metadata);
  metadata += sizeof pairs;
  const auto next = [&metadata] {
    const std::string_view text(metadata + sizeof(std::int32_t),
                                load_unaligned<std::int32_t>(metadata));
    metadata = text.data() + text.size();
    return text;
  };
  for (std::int32_t pair = 0; pair < pairs; ++pair) {
    const std::string_view key = next();
    const std::string_view value = next();
    if (key == "ARROW:extension:name") return value == "arrow.bool8";
  }
  return false;
}

std::ptrdiff_t stride_of(const ArrowSchema& schema, const ArrowFormat& format) {
  if (format.layout == ColumnLayout::kArrowViews) return 16;
  if (!format.start.ends_with(':')) return width_of(format.number);
  const std::string_view digits = schema.format + format.start.size();
  std::ptrdiff_t width = -1;
  std::from_chars(digits.data(), digits.data() + digits.size(), width);
  if (width < 0) reject_type(schema);
  return width;
}

// The schema or the array of child_of().
template <class Structure>
const Structure& inner(const Structure& outer) {
  return outer.dictionary != nullptr ? *outer.dictionary
                                     : *outer.children[outer.n_children - 1];
}

}  // namespace

void reject_damaged(const char* what) {
  throw InvalidArgument(std::string("the column is damaged: ") + what);
}

ColumnData arrow_column(const ArrowSchema& schema, const ArrowArray& array) {
  const ArrowFormat& format = format_of(schema);
  if (array.release == nullptr) reject_damaged("its array was released");
  if (array.length < 0 || array.offset < 0 ||
      array.n_buffers < format.buffers || array.n_children != format.children ||
      (array.dictionary == nullptr) != (schema.dictionary == nullptr)) {
    reject_damaged("its array does not fit its schema");
  }
  ColumnData column = {
      .kind = column_kind(schema),
      .layout = schema.dictionary ? ColumnLayout::kDictionary : format.layout,
      .number = is_bool8(schema.metadata) ? NumberType::kBool : format.number,
      .first = static_cast<std::size_t>(array.offset),
      .size = static_cast<std::size_t>(array.length),
      .stride = stride_of(schema, format),
      .first_bit = static_cast<std::size_t>(array.offset),
      .schema = &schema,
      .array = &array};
  if (format.buffers > 0 && array.null_count != 0) {
    column.validity = static_cast<const std::uint8_t*>(array.buffers[0]);
  }
  if (format.buffers > 1) {
    column.values = static_cast<const char*>(array.buffers[1]);
  }
  if (format.layout == ColumnLayout::kOffsets && column.size != 0) {
    const auto end = static_cast<std::int64_t>(offset_at(column, column.size));
    if (end < 0) reject_damaged("a string lies outside its bytes");
    column.bytes = {static_cast<const char*>(array.buffers[2]),
                    static_cast<std::size_t>(end)};
  }
  column.may_have_missing =
      column.validity != nullptr || column.layout == ColumnLayout::kNone ||
      (is_indirect(column.layout) && child_of(column).may_have_missing);
  return column;
}

ColumnData child_of(const ColumnData& column) {
  return arrow_column(inner(*column.schema), inner(*column.array));
}

ColumnData run_ends_of(const ColumnData& column) {
  const ColumnData ends =
      arrow_column(*column.schema->children[0], *column.array->children[0]);
  if (ends.layout != ColumnLayout::kNumbers ||
      ends.kind != ColumnKind::kSigned || ends.stride == 1) {
    reject_damaged("the ends of its runs are not of 16, 32 or 64 bits");
  }
  return ends;
}

}  // namespace internal

ColumnKind column_kind(const ArrowSchema& schema) {
  using enum internal::ColumnLayout;
  const auto& format = internal::format_of(schema);
  if (schema.dictionary != nullptr || is_indirect(format.layout)) {
    return column_kind(internal::inner(schema));
  }
  switch (format.layout) {
    case kNone:
      return ColumnKind::kMissing;
    case kNumbers:
    case kBits:
      return internal::kind_of_number(format.number);
    case kOffsets:
    case kFixedBytes:
    case kArrowViews:
      return ColumnKind::kString;
    default:
      column_kind(internal::inner(schema));  // The items must be readable too.
      return ColumnKind::kList;
  }
}

}  // namespace tabsketch
