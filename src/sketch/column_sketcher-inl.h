// The members of BasicSketcher and BasicStream that take a column. They turn it
// into keys, and call the members that take those.

#ifndef TABSKETCH_SRC_SKETCH_COLUMN_SKETCHER_INL_H_
#define TABSKETCH_SRC_SKETCH_COLUMN_SKETCHER_INL_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <utility>

#include "src/base/batch.h"
#include "src/column/keys.h"
#include "tabsketch/basic_sketcher.h"

namespace tabsketch {

template <class S>
S BasicSketcher<S>::sketch_column(const Column& values) const {
  internal::check_keys_of(values, internal::family_of(parameters_));
  std::optional<S> whole;
  std::optional<BasicStream<S>> pieces;
  internal::for_each_piece(values, strings_, [&](auto keys) {
    if (values.size() <= internal::kColumnPiece ||
        keys.size() == values.size()) {
      whole.emplace(sketch(keys));
    } else {
      if (!pieces) pieces.emplace(stream());
      pieces->add(keys);
    }
  });
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): there is a piece.
  return whole ? std::move(*whole) : pieces->sketch();
}

template <class S>
typename BasicSketcher<S>::Batch BasicSketcher<S>::sketch_column_batch(
    const Column& values, std::span<const std::uint64_t> offsets,
    std::size_t threads) const {
  internal::check_keys_of(values, internal::family_of(parameters_));
  const std::size_t sets = count_sets(offsets, values.size());
  constexpr std::uint64_t kNoSets[] = {0};
  Batch all = sketch_batch(std::span<const std::uint64_t>(), kNoSets);
  internal::for_each_part(
      values, strings_, offsets, threads, [&](auto keys, auto borders) {
        Batch some = sketch_batch(keys, borders, threads);
        if (all.size() == 0) {
          all = std::move(some);
          all.reserve(sets);
        } else if constexpr (requires { all.append(some); }) {
          all.append(some);
        } else {
          std::ranges::move(some, std::back_inserter(all));
        }
      });
  return all;
}

template <class S>
void RowSketcher<S>::write_column_rows(const Column& values,
                                       std::span<const std::uint64_t> offsets,
                                       std::span<Entry> out,
                                       std::size_t threads) const {
  internal::check_keys_of(values, internal::family_of(this->parameters()));
  internal::check_length("the output", out.size(),
                         count_sets(offsets, values.size()) * this->size());
  internal::for_each_part(
      values, this->string_hasher(), offsets, threads,
      [&](auto keys, auto borders) {
        const std::size_t entries = (borders.size() - 1) * this->size();
        sketch_batch(keys, borders, out.first(entries), threads);
        out = out.subspan(entries);
      });
}

template <class S>
void RowSketcher<S>::append_column_rows(const Column& values,
                                        std::span<const std::uint64_t> offsets,
                                        RowBatch<S>& batch,
                                        std::size_t threads) const {
  append_rows(values, offsets, batch, threads);
}

template <class S>
void BasicStream<S>::add_column(const Column& values) {
  internal::check_keys_of(values, family_);
  internal::for_each_piece(values, strings_,
                           [this](auto keys) { this->add(keys); });
}

}  // namespace tabsketch

#endif  // TABSKETCH_SRC_SKETCH_COLUMN_SKETCHER_INL_H_
