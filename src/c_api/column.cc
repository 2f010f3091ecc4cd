// The C calls that make columns, and the keys of their rows.

#include "src/c_api/column.h"

#include <utility>

#include "src/c_api/boundary.h"
#include "tabsketch/arrow_abi.h"
#include "tabsketch/row_keys.h"

namespace tabsketch::internal::c_api {
namespace {

constexpr Choice<NumberType> kNumberTypes[] = {
    {"int8", NumberType::kInt8},       {"int16", NumberType::kInt16},
    {"int32", NumberType::kInt32},     {"int64", NumberType::kInt64},
    {"uint8", NumberType::kUint8},     {"uint16", NumberType::kUint16},
    {"uint32", NumberType::kUint32},   {"uint64", NumberType::kUint64},
    {"float16", NumberType::kFloat16}, {"float32", NumberType::kFloat32},
    {"float64", NumberType::kFloat64}, {"bool", NumberType::kBool},
};

Column with_bitmap(const Column& column, const std::uint8_t* validity) {
  if (validity == nullptr) return column;
  return column.with_validity({validity, (column.size() + 7) / 8});
}

template <class Offset>
Column strings_between(std::string_view bytes, const void* offsets,
                       std::size_t count) {
  return {bytes, array_of(static_cast<const Offset*>(offsets),
                          count == 0 ? 0 : count + 1, "offsets")};
}

}  // namespace

extern "C" {

tabsketch_status tabsketch_column_of_numbers(const char* type,
                                             const void* numbers, size_t count,
                                             const uint8_t* validity,
                                             tabsketch_column** column) {
  return making(column, [&] {
    array_of(static_cast<const char*>(numbers), count, "numbers");
    return with_bitmap({choose(kNumberTypes, type, "type"), numbers, count},
                       validity);
  });
}

tabsketch_status tabsketch_column_of_bytes(const char* bytes, size_t length,
                                           const void* offsets, int offset_bits,
                                           size_t count,
                                           const uint8_t* validity,
                                           tabsketch_column** column) {
  return making(column, [&] {
    if (offset_bits != 32 && offset_bits != 64) {
      throw InvalidArgument("offset_bits is " + std::to_string(offset_bits) +
                            ", but must be 32 or 64");
    }
    const auto strings = offset_bits == 32 ? strings_between<std::int32_t>
                                           : strings_between<std::int64_t>;
    return with_bitmap(strings(text_of(bytes, length, "bytes"), offsets, count),
                       validity);
  });
}

tabsketch_status tabsketch_column_of_strings(const char* const* strings,
                                             const size_t* lengths,
                                             size_t count,
                                             const uint8_t* validity,
                                             tabsketch_column** column) {
  return making(column, [&] {
    std::vector<std::string_view> views =
        views_of(strings, lengths, count, validity);
    // Moving a vector leaves its elements where they are.
    return tabsketch_column{with_bitmap(views, validity), std::move(views)};
  });
}

tabsketch_status tabsketch_column_of_arrow(const ArrowSchema* schema,
                                           const ArrowArray* array,
                                           tabsketch_column** column) {
  return making(column, [&] {
    return Column(required(schema, "schema"), required(array, "array"));
  });
}

void tabsketch_column_free(tabsketch_column* column) { delete column; }

tabsketch_status tabsketch_row_keys(tabsketch_column* const* columns,
                                    size_t width, uint64_t seed, uint64_t* keys,
                                    size_t count) {
  return guarded([&] {
    std::vector<Column> all;
    all.reserve(width);
    for (const tabsketch_column* column : array_of(columns, width, "columns")) {
      all.push_back(required(column, "a column").value);
    }
    row_keys(all, seed, array_of(keys, count, "keys"));
  });
}

}  // extern "C"

}  // namespace tabsketch::internal::c_api
