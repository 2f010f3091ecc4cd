// A sketch for each group of a table's rows, as GROUP BY needs:
//
//   auto counters = HyperLogLogSketcher().grouped();
//   counters.add(groups, keys);  // For each batch of rows.
//   const std::vector<double> counts = counters.distinct_counts();

#ifndef TABSKETCH_GROUPED_SKETCH_H_
#define TABSKETCH_GROUPED_SKETCH_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "tabsketch/basic_sketcher.h"
#include "tabsketch/column.h"
#include "tabsketch/row_batch.h"

namespace tabsketch {

namespace internal {
template <class Sketch>
class GroupTable;
}  // namespace internal

// Every group number is below this, 134,217,728. They should be dense, since
// each number below the largest takes 16 bytes.
inline constexpr std::size_t kMaxGroups = std::size_t{1} << 27;

// For HyperLogLog, UltraLogLog and the aligned sketches. Group i equals the
// sketcher's sketch of its keys, to the bit, however the rows were ordered, cut
// into calls or shared among objects that were then merged.
//
// Memory: a group starts as a list, in 52 bytes for up to 3 distinct keys (7 in
// a counter), and repeats never grow it. It becomes a row once the list would
// be as large. An aligned row has as much room again for keys that wait.
//
// Errors leave the object as it was, but for std::bad_alloc and keys that prove
// damaged. Each group then has its old keys and perhaps some of the new, so the
// call may simply be repeated.
//
// Threads may share the const calls. To add from several, give each its own
// object, and merge them.
template <class SketchType>
class GroupedSketch {
 public:
  using Sketch = SketchType;
  using Parameters = typename Sketch::Parameters;

  // Whether the groups are counters, and so have distinct_counts().
  static constexpr bool kCounts = sizeof(typename Sketch::Entry) == 1;
  static_assert(kCounts || SketchTypes<Sketch>::kRowIsView,
                "only HyperLogLog, UltraLogLog and aligned sketches group");

  // No groups. It shares the sketcher's tables; see RowSketcher::grouped().
  explicit GroupedSketch(const RowSketcher<Sketch>& sketcher);

  GroupedSketch(const GroupedSketch& other);
  GroupedSketch& operator=(const GroupedSketch& other);
  // An object that was moved from may only be assigned to or destroyed.
  GroupedSketch(GroupedSketch&& other) noexcept;
  GroupedSketch& operator=(GroupedSketch&& other) noexcept;
  ~GroupedSketch();

  const Parameters& parameters() const { return parameters_; }
  // The number of groups: one more than the largest number so far.
  std::size_t size() const;

  // Adds keys[i] to group groups[i], in amortised constant time a row. Both are
  // read where they lie, and the numbers may be integers of any width. A row
  // whose key is missing adds nothing, but its group exists. Throws
  // InvalidArgument if the lengths differ, or if a number is missing, negative
  // or not below kMaxGroups. `poll` is called many times a second, and may
  // throw to stop: the groups then have some of the new keys.
  void add(const Column& groups, const Column& keys,
           const std::function<void()>& poll = {});

  // Adds the keys of each group i of `other` to group i, or to groups[i], which
  // need not differ from each other. A list costs only as much as its length.
  // Throws UnlikeSketches if the parameters differ, and InvalidArgument unless
  // there is a valid number for each group of `other`.
  void merge(const GroupedSketch& other);
  void merge(const GroupedSketch& other, const Column& groups);

  // Throws InvalidArgument if group >= size().
  Sketch operator[](std::size_t group) const;

  // Every group's sketch, as LshIndex::insert() takes them. `threads` never
  // changes the result; 0 means available_threads().
  RowBatch<Sketch> batch(std::size_t threads = 1) const;

  // For counters: distinct_count((*this)[i]).value for every group, at the cost
  // of reading its list or row. The second form allocates nothing, and throws
  // InvalidArgument unless out.size() == size().
  template <class = void>
  std::vector<double> distinct_counts() const requires kCounts {
    std::vector<double> counts(size());
    write_counts(counts);
    return counts;
  }
  template <class = void>
  void distinct_counts(std::span<double> out) const requires kCounts {
    write_counts(out);
  }

  // The stored format, in which small groups stay small; see stored.h. The list
  // of an aligned sketch's group holds the keys themselves.
  std::vector<std::uint8_t> to_bytes() const;
  static GroupedSketch from_bytes(std::span<const std::uint8_t> bytes);

  // Equal parameters, and an equal sketch for every group.
  bool operator==(const GroupedSketch& other) const;

 private:
  void write_counts(std::span<double> out) const;

  Parameters parameters_;
  RowSketcher<Sketch> sketcher_;  // Keeps the tables alive.
  std::unique_ptr<internal::GroupTable<Sketch>> table_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_GROUPED_SKETCH_H_
