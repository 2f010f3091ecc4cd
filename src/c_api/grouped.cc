// The C calls of a sketch for each group.

#include <variant>

#include "src/c_api/boundary.h"
#include "src/c_api/column.h"
#include "src/c_api/sketch.h"
#include "src/c_api/sketcher.h"
#include "src/store/stored_parameters.h"
#include "tabsketch/grouped_sketch.h"

namespace tabsketch::internal::c_api {

using AnyGrouped =
    std::variant<GroupedAlignedSketch, GroupedHyperLogLog, GroupedUltraLogLog>;

}  // namespace tabsketch::internal::c_api

struct tabsketch_grouped {
  tabsketch::internal::c_api::AnyGrouped value;
};

namespace tabsketch::internal::c_api {
namespace {

// A call that does call(the grouped sketch).
template <class Handle, class Call>
tabsketch_status on_groups(Handle* grouped, const Call& call) {
  return guarded([&] { std::visit(call, required(grouped, "grouped").value); });
}

template <class Sketcher>
AnyGrouped groups_of(const Sketcher& sketcher) {
  if constexpr (OneOf<Sketcher, AlignedSketcher, HyperLogLogSketcher,
                      UltraLogLogSketcher>) {
    return sketcher.grouped();
  } else {
    throw InvalidArgument("only hll, ull, fast and minhash can be grouped");
  }
}

AnyGrouped load_groups(std::span<const std::uint8_t> bytes) {
  StoredReader in(bytes);
  const StoredKind kind =
      in.kind() == StoredKind::kGrouped ? read_kind(in) : StoredKind::kFast;
  if (kind == StoredKind::kHyperLogLog)
    return GroupedHyperLogLog::from_bytes(bytes);
  if (kind == StoredKind::kUltraLogLog)
    return GroupedUltraLogLog::from_bytes(bytes);
  // This also says what is wrong with any other kind.
  return GroupedAlignedSketch::from_bytes(bytes);
}

}  // namespace

extern "C" {

tabsketch_status tabsketch_grouped_new(const tabsketch_sketcher* sketcher,
                                       tabsketch_grouped** grouped) {
  return making(grouped, [&] {
    return std::visit([](const auto& any) { return groups_of(any); },
                      required(sketcher, "sketcher").value);
  });
}

void tabsketch_grouped_free(tabsketch_grouped* grouped) { delete grouped; }

tabsketch_status tabsketch_grouped_add(tabsketch_grouped* grouped,
                                       const tabsketch_column* groups,
                                       const tabsketch_column* keys) {
  return on_groups(grouped, [&](auto& any) {
    any.add(required(groups, "groups").value, required(keys, "keys").value);
  });
}

tabsketch_status tabsketch_grouped_merge(tabsketch_grouped* grouped,
                                         const tabsketch_grouped* other,
                                         const tabsketch_column* groups) {
  return on_groups(grouped, [&]<class Grouped>(Grouped& any) {
    const auto* like = std::get_if<Grouped>(&required(other, "other").value);
    if (like == nullptr) throw UnlikeSketches("the sketches differ in kind");
    groups == nullptr ? any.merge(*like) : any.merge(*like, groups->value);
  });
}

tabsketch_status tabsketch_grouped_size(const tabsketch_grouped* grouped,
                                        size_t* size) {
  return on_groups(
      grouped, [&](const auto& any) { required(size, "size") = any.size(); });
}

tabsketch_status tabsketch_grouped_sketch(const tabsketch_grouped* grouped,
                                          size_t group,
                                          tabsketch_sketch** sketch) {
  return making(sketch, [&] {
    return std::visit(
        [&](const auto& any) -> SketchVariant { return any[group]; },
        required(grouped, "grouped").value);
  });
}

tabsketch_status tabsketch_grouped_distinct_counts(
    const tabsketch_grouped* grouped, double* counts, size_t count) {
  return on_groups(grouped, [&]<class Grouped>(const Grouped& any) {
    if constexpr (Grouped::kCounts) {
      any.distinct_counts(array_of(counts, count, "counts"));
    } else {
      throw InvalidArgument("only hll and ull have distinct counts");
    }
  });
}

tabsketch_status tabsketch_grouped_to_bytes(const tabsketch_grouped* grouped,
                                            void* bytes, size_t capacity,
                                            size_t* length) {
  return on_groups(grouped, [&](const auto& any) {
    give_bytes(any.to_bytes(), bytes, capacity, length);
  });
}

tabsketch_status tabsketch_grouped_from_bytes(const void* bytes, size_t length,
                                              tabsketch_grouped** grouped) {
  return making(grouped, [&] {
    return load_groups(
        array_of(static_cast<const std::uint8_t*>(bytes), length, "bytes"));
  });
}

}  // extern "C"

}  // namespace tabsketch::internal::c_api
