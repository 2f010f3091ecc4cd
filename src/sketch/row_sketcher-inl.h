// The members of RowSketcher and RowBatch, for sketches that always have `size`
// entries. Rules<Sketch> derives from RowRules and adds
//   Tables, as sketcher-inl.h describes;
//   Cursor, what it remembers about a row between two calls of
//   enter(tables, keys, row, cursor), which adds the keys to the row;
//   join(entry, entry), the entry of a union; and
//   check_values(entries), if there are entries that no keys can give.

#ifndef TABSKETCH_SRC_SKETCH_ROW_SKETCHER_INL_H_
#define TABSKETCH_SRC_SKETCH_ROW_SKETCHER_INL_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "src/sketch/sketcher-inl.h"
#include "tabsketch/error.h"
#include "tabsketch/row_batch.h"

namespace tabsketch {
namespace internal {

template <class Sketch, class Key>
void write_row(const SketchEngine<Sketch>& engine, std::span<const Key> keys,
               std::span<typename Sketch::Entry> row) {
  std::fill(row.begin(), row.end(), Rules<Sketch>::kEmptyEntry);
  typename Rules<Sketch>::Cursor cursor;
  Rules<Sketch>::enter(engine, keys, row, cursor);
}

template <class Sketch, class Key>
void write_one(const SketchEngine<Sketch>& engine, std::size_t size,
               std::span<const Key> keys,
               std::span<typename Sketch::Entry> out) {
  engine.template check_keys<Key>();
  check_length("the output", out.size(), size);
  write_row(engine, keys, out);
}

template <class Sketch, class Key>
void write_rows(const SketchEngine<Sketch>& engine, std::size_t size,
                std::span<const Key> keys,
                std::span<const std::uint64_t> offsets,
                std::span<typename Sketch::Entry> out, std::size_t threads) {
  engine.template check_keys<Key>();
  check_length("the output", out.size(),
               count_sets(offsets, keys.size()) * size);
  for_each_set(keys, offsets, size, threads,
               [&](std::size_t i, std::span<const Key> set) {
                 write_row(engine, set, out.subspan(i * size, size));
               });
}

template <class Sketch>
class RowState {
 public:
  using Parameters = typename Sketch::Parameters;

  explicit RowState(const Parameters& parameters)
      : parameters_(parameters), row_(Rules<Sketch>::no_entries(parameters)) {}
  RowState(const Parameters& parameters, const Sketch& start)
      : parameters_(parameters),
        row_(start.entries().begin(), start.entries().end()) {}

  template <class Key>
  void add(const SketchEngine<Sketch>& engine, std::span<const Key> keys) {
    Rules<Sketch>::enter(engine, keys, std::span(row_), cursor_);
  }

  Sketch finish() && { return {parameters_, std::move(row_)}; }

 private:
  Parameters parameters_;
  std::vector<typename Sketch::Entry> row_;
  typename Rules<Sketch>::Cursor cursor_;
};

template <class Sketch, typename Sketch::Entry kEmpty>
struct RowRules {
  using Parameters = typename Sketch::Parameters;
  using Entry = typename Sketch::Entry;
  using State = RowState<Sketch>;

  static constexpr Entry kEmptyEntry = kEmpty;

  static std::vector<Entry> no_entries(const Parameters& parameters) {
    return std::vector<Entry>(parameters.size, kEmpty);
  }

  static bool is_empty(std::span<const Entry> row) {
    return std::all_of(row.begin(), row.end(),
                       [](Entry entry) { return entry == kEmpty; });
  }

  // `other` may be the row itself.
  static void join_rows(std::span<Entry> row, const Entry* other) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      row[j] = Rules<Sketch>::join(row[j], other[j]);
    }
  }

  static void check_values(std::span<const Entry> /*row*/) {}

  static void check(const Parameters& parameters, std::span<const Entry> row) {
    check_length("entries", row.size(), parameters.size);
    Rules<Sketch>::check_values(row);
  }

  template <class Key>
  static RowBatch<Sketch> batch(const SketchEngine<Sketch>& engine,
                                const Parameters& parameters,
                                std::span<const Key> keys,
                                std::span<const std::uint64_t> offsets,
                                std::size_t threads) {
    std::vector<Entry> rows(count_sets(offsets, keys.size()) * parameters.size);
    write_rows(engine, parameters.size, keys, offsets, std::span(rows),
               threads);
    return RowBatch<Sketch>(parameters, std::move(rows));
  }
};

}  // namespace internal

template <class S>
void RowSketcher<S>::sketch(std::span<const std::uint64_t> keys,
                            std::span<Entry> out) const {
  internal::write_one(this->engine(), this->size(), keys, out);
}

template <class S>
void RowSketcher<S>::sketch(std::span<const std::uint32_t> keys,
                            std::span<Entry> out) const {
  internal::write_one(this->engine(), this->size(), keys, out);
}

template <class S>
void RowSketcher<S>::sketch_batch(std::span<const std::uint64_t> keys,
                                  std::span<const std::uint64_t> offsets,
                                  std::span<Entry> out,
                                  std::size_t threads) const {
  internal::write_rows(this->engine(), this->size(), keys, offsets, out,
                       threads);
}

template <class S>
void RowSketcher<S>::sketch_batch(std::span<const std::uint32_t> keys,
                                  std::span<const std::uint64_t> offsets,
                                  std::span<Entry> out,
                                  std::size_t threads) const {
  internal::write_rows(this->engine(), this->size(), keys, offsets, out,
                       threads);
}

template <class S>
template <class Keys>
void RowSketcher<S>::append_rows(const Keys& keys,
                                 std::span<const std::uint64_t> offsets,
                                 RowBatch<S>& batch,
                                 std::size_t threads) const {
  const auto both = internal::joined(batch.parameters(), this->parameters());
  std::vector<Entry>& rows = batch.slots_;
  const std::size_t start = rows.size();
  rows.resize(start + count_sets(offsets, keys.size()) * this->size());
  try {
    sketch_batch(keys, offsets, std::span(rows).subspan(start), threads);
  } catch (...) {
    rows.resize(start);
    throw;
  }
  batch.parameters_ = both;
}

template <class S>
void RowSketcher<S>::append_sketches(std::span<const std::uint64_t> keys,
                                     std::span<const std::uint64_t> offsets,
                                     RowBatch<S>& batch,
                                     std::size_t threads) const {
  append_rows(keys, offsets, batch, threads);
}

template <class S>
void RowSketcher<S>::append_sketches(std::span<const std::uint32_t> keys,
                                     std::span<const std::uint64_t> offsets,
                                     RowBatch<S>& batch,
                                     std::size_t threads) const {
  append_rows(keys, offsets, batch, threads);
}

template <class S>
RowBatch<S>::RowBatch(const Parameters& parameters, std::vector<Entry> slots)
    : parameters_(internal::checked(parameters)), slots_(std::move(slots)) {
  const std::size_t length = parameters_.size;
  if (slots_.size() % length != 0) {
    throw InvalidArgument(std::to_string(slots_.size()) +
                          " slots are not whole rows of " +
                          std::to_string(length));
  }
  for (std::size_t at = 0; at < slots_.size(); at += length) {
    internal::Rules<S>::check_values({&slots_[at], length});
  }
}

template <class S>
typename RowBatch<S>::Row RowBatch<S>::at(std::size_t row) const {
  if (row >= size()) {
    throw InvalidArgument("there is no row " + std::to_string(row) +
                          " in a batch of " + std::to_string(size()));
  }
  const auto entries =
      slots().subspan(row * parameters_.size, parameters_.size);
  return {parameters_, {entries.begin(), entries.end()}};
}

template <class S>
RowBatch<S> RowBatch<S>::slice(std::size_t begin, std::size_t end) const {
  internal::check_range("the end of the slice", end, 0, size());
  internal::check_range("the start of the slice", begin, 0, end);
  return RowBatch(parameters_, {slots_.begin() + begin * parameters_.size,
                                slots_.begin() + end * parameters_.size});
}

template <class S>
void RowBatch<S>::append(typename SketchTypes<S>::Argument sketch) {
  if constexpr (SketchTypes<S>::kRowIsView) {
    append_rows(sketch.parameters(), sketch.slots());
  } else {
    append_rows(sketch.parameters(), sketch.entries());
  }
}

template <class S>
void RowBatch<S>::append(const RowBatch& other) {
  append_rows(other.parameters_, other.slots_);
}

template <class S>
void RowBatch<S>::append_rows(const Parameters& parameters,
                              std::span<const Entry> rows) {
  const Parameters both = internal::joined(parameters_, parameters);
  // The rows may be this batch's own, which growing would move.
  const std::less<const Entry*> before;
  std::vector<Entry> copy;
  if (!before(rows.data(), slots_.data()) &&
      before(rows.data(), slots_.data() + slots_.size())) {
    copy.assign(rows.begin(), rows.end());
    rows = copy;
  }
  slots_.insert(slots_.end(), rows.begin(), rows.end());
  parameters_ = both;
}

}  // namespace tabsketch

#endif  // TABSKETCH_SRC_SKETCH_ROW_SKETCHER_INL_H_
