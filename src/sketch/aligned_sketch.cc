#include "tabsketch/aligned_sketch.h"

#include <algorithm>
#include <array>
#include <utility>

#include "dispatch/dispatch.h"
#include "src/base/batch.h"
#include "src/sketch/aligned_tables.h"
#include "src/sketch/chance_matches.h"
#include "src/sketch/parameters.h"
#include "tabsketch/error.h"

namespace tabsketch {

std::string_view name_of(AlignedKind kind) {
  constexpr std::array<std::string_view, 4> kNames = {
      "fast", "minhash", "weighted", "aligned-oph"};
  const auto index = static_cast<std::size_t>(kind);
  return index < kNames.size() ? kNames[index] : "unknown";
}

AlignedView::AlignedView(const AlignedParameters& parameters,
                         std::span<const std::uint32_t> slots)
    : parameters_(internal::checked(parameters)), slots_(slots.data()) {
  internal::check_length("the array of slots", slots.size(), parameters.size);
}

bool AlignedView::empty() const {
  return std::ranges::all_of(
      slots(), [](std::uint32_t slot) { return slot == kEmptySlot; });
}

AlignedSketch::AlignedSketch(const AlignedParameters& parameters)
    : parameters_(internal::checked(parameters)),
      slots_(parameters.size, kEmptySlot) {}

AlignedSketch::AlignedSketch(const AlignedParameters& parameters,
                             std::vector<std::uint32_t> slots)
    : parameters_(AlignedView(parameters, slots).parameters()),
      slots_(std::move(slots)) {}

AlignedSketch::AlignedSketch(AlignedView view)
    : parameters_(view.parameters()),
      slots_(view.slots().begin(), view.slots().end()) {}

bool operator==(AlignedView a, AlignedView b) {
  return a.parameters() == b.parameters() &&
         std::ranges::equal(a.slots(), b.slots());
}

Estimate jaccard(AlignedView a, AlignedView b) {
  internal::check_alike(a.parameters(), b.parameters());
  if (a.empty() || b.empty()) {
    const double exact = a.empty() && b.empty() ? 1 : 0;
    return {exact, exact, exact};
  }
  std::uint32_t equal = 0;
  internal::dispatch<internal::EqualSlotsKernel>(a.slots(), b.slots().data(),
                                                 b.size(), &equal);
  return internal::allowing_for(
      internal::chance_of_small_sets(a.parameters()) +
          internal::chance_of_large_sets(a.slots(), b.slots()),
      internal::share_of_slots(a.parameters(), equal));
}

std::vector<double> jaccard(AlignedView query, const AlignedBatch& rows) {
  std::vector<double> out(rows.size());
  jaccard(query, rows, out);
  return out;
}

void jaccard(AlignedView query, const AlignedBatch& rows,
             std::span<double> out) {
  internal::check_alike(query.parameters(), rows.parameters());
  internal::check_length("the output", out.size(), rows.size());
  const std::size_t size = query.size();
  // Only such a query can match slots of an empty row, or be empty itself.
  if (std::ranges::count(query.slots(), kEmptySlot) != 0) {
    for (std::size_t i = 0; i < out.size(); ++i) {
      out[i] = jaccard(query, rows[i]).value;
    }
    return;
  }
  constexpr std::size_t kRows = 256;
  for (std::size_t start = 0; start < out.size(); start += kRows) {
    std::uint32_t equal[kRows];
    const std::size_t count = internal::dispatch<internal::EqualSlotsKernel>(
        query.slots(), rows.slots().data() + start * size,
        std::min(kRows, out.size() - start) * size, equal);
    for (std::size_t i = 0; i < count; ++i) {
      out[start + i] = equal[i] / static_cast<double>(size);
    }
  }
}

AlignedSketch merge(AlignedView a, AlignedView b) {
  AlignedSketch both = a;
  merge_into(both, b);
  return both;
}

void merge_into(AlignedSketch& sketch, AlignedView other) {
  const auto both = internal::joined(sketch.parameters(), other.parameters());
  if (both.kind == AlignedKind::kDenseOph) {
    throw InvalidArgument(
        "densified sketches cannot be merged; merge them before densify()");
  }
  sketch.parameters_ = both;
  internal::Rules<AlignedSketch>::join_rows(sketch.slots_,
                                            other.slots().data());
}

}  // namespace tabsketch
