#include "tabsketch/aligned_sketch.h"

#include <algorithm>
#include <string>
#include <utility>

#include "dispatch/dispatch.h"
#include "src/base/batch.h"
#include "src/base/interval.h"
#include "src/sketch/aligned_engine.h"
#include "tabsketch/error.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/minhash.h"

namespace tabsketch {
namespace internal {

void check_parameters(const AlignedParameters& parameters) {
  const bool fast = parameters.kind == AlignedKind::kFast;
  if (!fast && parameters.kind != AlignedKind::kMinHash) {
    throw InvalidArgument("unknown kind of aligned sketch");
  }
  const std::size_t limit = fast ? FastSketcher::kMaxSize : MinHasher::kMaxSize;
  if (parameters.size == 0 || parameters.size > limit) {
    throw InvalidArgument("the size of a " +
                          std::string(name_of(parameters.kind)) +
                          " sketch must be from 1 to " + std::to_string(limit) +
                          ", not " + std::to_string(parameters.size));
  }
}

void check_alike(const AlignedParameters& a, const AlignedParameters& b) {
  if (a == b) return;
  const auto differ = [](const std::string& what, const std::string& x,
                         const std::string& y) {
    throw UnlikeSketches("the sketches differ in " + what + ": " + x + " and " +
                         y);
  };
  if (a.kind != b.kind) {
    differ("kind", std::string(name_of(a.kind)), std::string(name_of(b.kind)));
  }
  if (a.size != b.size) {
    differ("size", std::to_string(a.size), std::to_string(b.size));
  }
  differ("seed", std::to_string(a.seed), std::to_string(b.seed));
}

}  // namespace internal

std::string_view name_of(AlignedKind kind) {
  return kind == AlignedKind::kFast ? "fast" : "minhash";
}

AlignedView::AlignedView(const AlignedParameters& parameters,
                         std::span<const std::uint32_t> slots)
    : parameters_(parameters), slots_(slots.data()) {
  internal::check_parameters(parameters);
  internal::check_length("the array of slots", slots.size(), parameters.size);
}

bool AlignedView::empty() const {
  return std::ranges::all_of(
      slots(), [](std::uint32_t slot) { return slot == kEmptySlot; });
}

AlignedSketch::AlignedSketch(const AlignedParameters& parameters)
    : parameters_(parameters) {
  internal::check_parameters(parameters);
  slots_.assign(parameters.size, kEmptySlot);
}

AlignedSketch::AlignedSketch(const AlignedParameters& parameters,
                             std::vector<std::uint32_t> slots)
    : parameters_(AlignedView(parameters, slots).parameters()),
      slots_(std::move(slots)) {}

AlignedSketch::AlignedSketch(AlignedView view)
    : parameters_(view.parameters()),
      slots_(view.slots().begin(), view.slots().end()) {}

AlignedBatch::AlignedBatch(const AlignedParameters& parameters,
                           std::vector<std::uint32_t> slots)
    : parameters_(parameters), slots_(std::move(slots)) {
  internal::check_parameters(parameters);
  if (slots_.size() % parameters.size != 0) {
    throw InvalidArgument(std::to_string(slots_.size()) +
                          " slots are not whole rows of " +
                          std::to_string(parameters.size));
  }
}

AlignedView AlignedBatch::operator[](std::size_t row) const {
  if (row >= size()) {
    throw InvalidArgument("there is no row " + std::to_string(row) +
                          " in a batch of " + std::to_string(size()));
  }
  return {parameters_,
          slots().subspan(row * parameters_.size, parameters_.size)};
}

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
  return internal::proportion(equal, a.size());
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
  internal::check_alike(a.parameters(), b.parameters());
  std::vector<std::uint32_t> slots(a.size());
  for (std::size_t i = 0; i < slots.size(); ++i) {
    slots[i] = std::min(a.slots()[i], b.slots()[i]);
  }
  return {a.parameters(), std::move(slots)};
}

}  // namespace tabsketch
