// The calls of every sketcher: one set, a batch of sets, or a stream.

#ifndef TABSKETCH_BASIC_SKETCHER_H_
#define TABSKETCH_BASIC_SKETCHER_H_

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "tabsketch/basic_sketch.h"
#include "tabsketch/column.h"
#include "tabsketch/row_batch.h"
#include "tabsketch/string_key.h"

namespace tabsketch {

namespace internal {
template <class Sketch>
class SketchEngine;
template <class Sketch>
class SketchState;

template <class Parameters>
HashFamily family_of(const Parameters& parameters) {
  if constexpr (requires { parameters.hash; }) return parameters.hash;
  return HashFamily::kMixedTabulation;
}
}  // namespace internal

template <class Sketch>
class BasicStream;
template <class Sketch>
class GroupedSketch;

// The number of sets in a batch, where set i is keys[offsets[i]] up to but
// excluding keys[offsets[i + 1]]. Throws InvalidArgument if offsets is empty,
// decreases, or overruns the keys.
std::size_t count_sets(std::span<const std::uint64_t> offsets,
                       std::size_t key_count);

// Owns the tables. Immutable, cheap to copy and safe to share among threads.
// A 32-bit key gives the same sketch as its zero extension, faster.
//
// Every call that takes keys also takes a Column. Its missing rows are left
// out, though offsets count them, and its strings go through string_hasher().
template <class SketchType>
class BasicSketcher {
 public:
  using Sketch = SketchType;
  using Parameters = typename Sketch::Parameters;
  // An AlignedBatch for aligned sketches, and a std::vector for the others.
  using Batch = typename SketchTypes<Sketch>::Batch;

  // Throws InvalidArgument on a parameter out of range.
  explicit BasicSketcher(const Parameters& parameters = {});

  const Parameters& parameters() const { return parameters_; }
  std::size_t size() const { return parameters_.size; }
  std::uint64_t seed() const { return parameters_.seed; }

  // Gives the keys of strings, under the sketcher's seed and family.
  const StringHasher& string_hasher() const { return strings_; }

  Sketch sketch(std::span<const std::uint64_t> keys) const;
  Sketch sketch(std::span<const std::uint32_t> keys) const;
  template <class = void>
  Sketch sketch(const Column& values) const {
    return sketch_column(values);
  }

  // A sketch for each set; count_sets() describes the offsets and their errors.
  // `threads` never changes the result; 0 means available_threads().
  Batch sketch_batch(std::span<const std::uint64_t> keys,
                     std::span<const std::uint64_t> offsets,
                     std::size_t threads = 1) const;
  Batch sketch_batch(std::span<const std::uint32_t> keys,
                     std::span<const std::uint64_t> offsets,
                     std::size_t threads = 1) const;
  template <class = void>
  Batch sketch_batch(const Column& values,
                     std::span<const std::uint64_t> offsets,
                     std::size_t threads = 1) const {
    return sketch_column_batch(values, offsets, threads);
  }

  // A stream that starts from no keys, or from the keys behind `start`. Throws
  // UnlikeSketches if `start` has other parameters.
  BasicStream<Sketch> stream() const;
  BasicStream<Sketch> stream(
      typename SketchTypes<Sketch>::Argument start) const;

 protected:
  const internal::SketchEngine<Sketch>& engine() const { return *engine_; }

 private:
  friend class BasicStream<Sketch>;

  Sketch sketch_column(const Column& values) const;
  Batch sketch_column_batch(const Column& values,
                            std::span<const std::uint64_t> offsets,
                            std::size_t threads) const;

  Parameters parameters_;
  std::shared_ptr<const internal::SketchEngine<Sketch>> engine_;
  StringHasher strings_{parameters_.seed, internal::family_of(parameters_)};
};

// For sketches that always have size() entries, and so can be written as rows
// of the caller's array. These calls allocate nothing per set, and throw
// InvalidArgument unless `out` has exactly one row for each set.
template <class Sketch>
class RowSketcher : public BasicSketcher<Sketch> {
 public:
  using Entry = typename Sketch::Entry;

  explicit RowSketcher(const typename Sketch::Parameters& parameters = {})
      : BasicSketcher<Sketch>(parameters) {}

  using BasicSketcher<Sketch>::sketch;
  void sketch(std::span<const std::uint64_t> keys, std::span<Entry> out) const;
  void sketch(std::span<const std::uint32_t> keys, std::span<Entry> out) const;
  template <class = void>
  void sketch(const Column& values, std::span<Entry> out) const {
    const std::uint64_t offsets[] = {0, values.size()};
    write_column_rows(values, offsets, out, 1);
  }

  using BasicSketcher<Sketch>::sketch_batch;
  void sketch_batch(std::span<const std::uint64_t> keys,
                    std::span<const std::uint64_t> offsets,
                    std::span<Entry> out, std::size_t threads = 1) const;
  void sketch_batch(std::span<const std::uint32_t> keys,
                    std::span<const std::uint64_t> offsets,
                    std::span<Entry> out, std::size_t threads = 1) const;
  template <class = void>
  void sketch_batch(const Column& values,
                    std::span<const std::uint64_t> offsets,
                    std::span<Entry> out, std::size_t threads = 1) const {
    write_column_rows(values, offsets, out, threads);
  }

  // Appends a row for each set to `batch`. Throws UnlikeSketches if that has
  // other parameters. After any error it is as it was.
  void append_sketches(std::span<const std::uint64_t> keys,
                       std::span<const std::uint64_t> offsets,
                       RowBatch<Sketch>& batch, std::size_t threads = 1) const;
  void append_sketches(std::span<const std::uint32_t> keys,
                       std::span<const std::uint64_t> offsets,
                       RowBatch<Sketch>& batch, std::size_t threads = 1) const;
  template <class = void>
  void append_sketches(const Column& values,
                       std::span<const std::uint64_t> offsets,
                       RowBatch<Sketch>& batch, std::size_t threads = 1) const {
    append_column_rows(values, offsets, batch, threads);
  }

  // A sketch for each group of a table's rows; see grouped_sketch.h.
  template <class = void>  // Or else it would be instantiated for every kind.
  GroupedSketch<Sketch> grouped() const {
    return GroupedSketch<Sketch>(*this);
  }

 private:
  friend class GroupedSketch<Sketch>;

  void write_column_rows(const Column& values,
                         std::span<const std::uint64_t> offsets,
                         std::span<Entry> out, std::size_t threads) const;
  void append_column_rows(const Column& values,
                          std::span<const std::uint64_t> offsets,
                          RowBatch<Sketch>& batch, std::size_t threads) const;
  template <class Keys>
  void append_rows(const Keys& keys, std::span<const std::uint64_t> offsets,
                   RowBatch<Sketch>& batch, std::size_t threads) const;
};

// Keys that arrive in pieces, in memory of the order of the sketch's. Any split
// into pieces ends in the sketch of the whole. Small pieces are buffered, so
// they cost little more per key than large ones.
template <class Sketch>
class BasicStream {
 public:
  BasicStream(const BasicStream& other);
  BasicStream& operator=(const BasicStream& other);
  // A stream that was moved from may only be assigned to or destroyed.
  BasicStream(BasicStream&& other) noexcept;
  BasicStream& operator=(BasicStream&& other) noexcept;
  ~BasicStream();

  void add(std::uint64_t key);
  void add(std::span<const std::uint64_t> keys);
  void add(std::span<const std::uint32_t> keys);
  template <std::floating_point Float>
  void add(Float value) {
    add(float_key(double{value}));
  }
  // If the column proves damaged, the rows before the damage may be added.
  template <class = void>
  void add(const Column& values) {
    add_column(values);
  }

  // The sketch of all keys so far. The stream may go on afterwards.
  Sketch sketch() const;

 private:
  friend class BasicSketcher<Sketch>;
  using Engine = std::shared_ptr<const internal::SketchEngine<Sketch>>;

  BasicStream(const BasicSketcher<Sketch>& sketcher,
              std::unique_ptr<internal::SketchState<Sketch>> state);

  template <class Key>
  void add_keys(std::span<const Key> keys);
  void add_column(const Column& values);
  void flush();

  Engine engine_;
  StringHasher strings_;
  HashFamily family_;
  std::unique_ptr<internal::SketchState<Sketch>> state_;
  std::vector<std::uint64_t> pending_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_BASIC_SKETCHER_H_
