#include "src/store/kinds.h"

#include <utility>
#include <vector>

namespace tabsketch {
namespace internal {
namespace {

// Returns make(the kind's row, its parameters).
template <class Result, class Make>
Result of_set_kind(StoredKind wanted, const SetSettings& settings,
                   const Make& make) {
  std::optional<Result> made;
  for_each_kind([&]<class Row>(const Row& kind) {
    if constexpr (!std::is_void_v<typename Row::Sketcher>) {
      if (kind.number != wanted) return;
      typename Row::Sketch::Parameters parameters;
      if constexpr (std::is_same_v<typename Row::Sketch, AlignedSketch>) {
        parameters.kind = aligned_kind(wanted);
      }
      made.emplace(make(kind, settings.applied_to(parameters)));
    }
  });
  if (made) return std::move(*made);
  throw InvalidArgument("a sketch of kind " + std::string(name_of(wanted)) +
                        " is not made of a set alone");
}

}  // namespace

AnySketcher make_sketcher(StoredKind kind, const SetSettings& settings) {
  return of_set_kind<AnySketcher>(
      kind, settings, []<class Row>(const Row&, const auto& parameters) {
        return typename Row::Sketcher(parameters);
      });
}

SketchVariant empty_sketch(StoredKind kind, const SetSettings& settings) {
  return of_set_kind<SketchVariant>(
      kind, settings, []<class Row>(const Row&, const auto& parameters) {
        return typename Row::Sketch(parameters);
      });
}

}  // namespace internal

std::string_view name_of(StoredKind kind) {
  const auto facts = internal::facts_of(static_cast<int>(kind));
  return facts ? facts->name : "unknown";
}

std::vector<StoredKind> set_kinds() {
  std::vector<StoredKind> kinds;
  internal::for_each_kind([&]<class Row>(const Row& kind) {
    if (!std::is_void_v<typename Row::Sketcher>) kinds.push_back(kind.number);
  });
  return kinds;
}

StoredKind set_kind_of(std::string_view name) {
  std::string names;
  for (const StoredKind kind : set_kinds()) {
    if (name_of(kind) == name) return kind;
    names.append(names.empty() ? "" : ", ").append(name_of(kind));
  }
  throw InvalidArgument("the kind of sketch is \"" + std::string(name) +
                        "\", but must be one of " + names);
}

}  // namespace tabsketch
