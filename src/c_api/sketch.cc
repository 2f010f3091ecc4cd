// The C calls that read sketches, and their stored bytes.

#include "src/c_api/sketch.h"

#include <type_traits>

#include "src/c_api/boundary.h"

namespace tabsketch::internal::c_api {
namespace {

std::string kind_name(const SketchVariant& sketch) {
  return std::string(name_of(kind_of(sketch)));
}

// call(sketch), for the kinds of sketch on which that compiles.
template <class Result, class Call>
Result ask(const SketchVariant& any, const char* what, const Call& call) {
  return std::visit(
      [&](const auto& sketch) -> Result {
        if constexpr (std::is_invocable_v<Call, decltype(sketch)>) {
          return call(sketch);
        } else {
          throw InvalidArgument("a sketch of kind " + kind_name(any) +
                                " has no " + what);
        }
      },
      any);
}

// `other`, as the type of `sketch`.
template <class Sketch>
const Sketch& like(const Sketch& sketch, const tabsketch_sketch* other) {
  const SketchVariant& any = required(other, "b").value;
  if (const auto* found = std::get_if<Sketch>(&any)) return *found;
  throw UnlikeSketches("the sketches differ in kind: " + kind_name(sketch) +
                       " and " + kind_name(any));
}

tabsketch_estimate for_c(const Estimate& estimate) {
  return {estimate.value, estimate.low, estimate.high};
}

}  // namespace

extern "C" {

void tabsketch_sketch_free(tabsketch_sketch* sketch) { delete sketch; }

tabsketch_status tabsketch_jaccard(const tabsketch_sketch* a,
                                   const tabsketch_sketch* b,
                                   tabsketch_estimate* estimate) {
  const auto call = [b](const auto& x) -> decltype(jaccard(x, x)) {
    return jaccard(x, like(x, b));
  };
  return guarded([&] {
    required(estimate, "estimate") =
        for_c(ask<Estimate>(required(a, "a").value, "similarity", call));
  });
}

tabsketch_status tabsketch_distinct_count(const tabsketch_sketch* sketch,
                                          tabsketch_estimate* estimate) {
  const auto call = [](const auto& x) -> decltype(distinct_count(x)) {
    return distinct_count(x);
  };
  return guarded([&] {
    required(estimate, "estimate") = for_c(ask<Estimate>(
        required(sketch, "sketch").value, "distinct count", call));
  });
}

tabsketch_status tabsketch_merge(const tabsketch_sketch* a,
                                 const tabsketch_sketch* b,
                                 tabsketch_sketch** merged) {
  const auto call = [b](const auto& x) -> decltype(merge(x, x)) {
    return merge(x, like(x, b));
  };
  return making(merged, [&] {
    return ask<SketchVariant>(required(a, "a").value, "union", call);
  });
}

tabsketch_status tabsketch_describe(const tabsketch_sketch* sketch,
                                    const char** kind, size_t* size,
                                    uint64_t* seed) {
  return guarded([&] {
    const SketchVariant& any = required(sketch, "sketch").value;
    // The names are string literals, and so end in a zero byte.
    if (kind != nullptr) *kind = name_of(kind_of(any)).data();
    std::visit(
        [&](const auto& value) {
          if (size != nullptr) *size = value.size();
          if (seed != nullptr) *seed = value.seed();
        },
        any);
  });
}

tabsketch_status tabsketch_slots(const tabsketch_sketch* sketch,
                                 const uint32_t** slots, size_t* count) {
  return guarded([&] {
    const auto found = ask<std::span<const std::uint32_t>>(
        required(sketch, "sketch").value, "aligned slots",
        [](const AlignedSketch& aligned) { return aligned.slots(); });
    required(slots, "slots") = found.data();
    required(count, "count") = found.size();
  });
}

tabsketch_status tabsketch_to_bytes(const tabsketch_sketch* sketch, void* bytes,
                                    size_t capacity, size_t* length) {
  return guarded([&] {
    const auto& [value, label] = required(sketch, "sketch");
    give_bytes(to_bytes(value, label), bytes, capacity, length);
  });
}

tabsketch_status tabsketch_to_compact_bytes(const tabsketch_sketch* sketch,
                                            void* bytes, size_t capacity,
                                            size_t* length) {
  return guarded([&] {
    const auto& [value, label] = required(sketch, "sketch");
    give_bytes(to_compact_bytes(value, label), bytes, capacity, length);
  });
}

tabsketch_status tabsketch_from_bytes(const void* bytes, size_t length,
                                      tabsketch_sketch** sketch) {
  return making(sketch, [&] {
    LoadedSketch stored = load_sketch(
        array_of(static_cast<const std::uint8_t*>(bytes), length, "bytes"));
    return tabsketch_sketch{std::move(stored.sketch), std::move(stored.label)};
  });
}

}  // extern "C"

}  // namespace tabsketch::internal::c_api
