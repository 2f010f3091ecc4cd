// Sketches over a k-partition: the low bits of a hash pick an entry of a row,
// and the top bits compete for it. Rules<Sketch> derives from PartitionRules
// and adds
//   update(row, hash), which enters one hash;
//   limit(row), above which no hash can change the row;
//   check_values(row), which throws on an entry that no hash can give.

#ifndef TABSKETCH_SRC_SKETCH_PARTITION_H_
#define TABSKETCH_SRC_SKETCH_PARTITION_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "src/hash/hash_source.h"
#include "src/sketch/basic_sketcher-inl.h"

namespace tabsketch {
namespace internal {

// An old limit is never wrong, only loose. Finding a new one reads the whole
// row, so it waits until enough hashes have passed to pay for that.
struct RowLimit {
  std::uint64_t value = kNoLimit;
  std::size_t passed = 0;
};

template <class Sketch>
struct RowSink {
  std::span<typename Sketch::Entry> row;
  RowLimit& current;

  std::uint64_t limit() {
    if (current.passed > row.size() / 4) {
      current = {Rules<Sketch>::limit(row), 0};
    }
    return current.value;
  }

  std::span<const std::uint8_t> registers()
      const requires Rules<Sketch>::kHasRegisters {
    return row;
  }

  void absorb(std::span<const std::uint64_t> hashes) {
    const auto local = row;  // A store of a byte could alias the member.
    for (const std::uint64_t hash : hashes) Rules<Sketch>::update(local, hash);
    current.passed += hashes.size();
  }
};

template <class Sketch, typename Sketch::Entry kEmpty>
struct PartitionRules {
  using Parameters = typename Sketch::Parameters;
  using Entry = typename Sketch::Entry;
  using Tables = HashSource;

  static constexpr Entry kEmptyEntry = kEmpty;
  static constexpr bool kHasRegisters = false;

  static std::vector<Entry> no_entries(const Parameters& parameters) {
    return std::vector<Entry>(parameters.size, kEmpty);
  }

  static bool is_empty(std::span<const Entry> row) {
    return std::all_of(row.begin(), row.end(),
                       [](Entry entry) { return entry == kEmpty; });
  }

  static void check(const Parameters& parameters, std::span<const Entry> row) {
    check_length("entries", row.size(), parameters.size);
    Rules<Sketch>::check_values(row);
  }

  class State {
   public:
    explicit State(const Parameters& parameters)
        : parameters_(parameters), row_(no_entries(parameters)) {}
    explicit State(const Sketch& start)
        : parameters_(start.parameters()),
          row_(start.entries().begin(), start.entries().end()) {}

    template <class Key>
    void add(const HashSource& source, std::span<const Key> keys) {
      RowSink<Sketch> sink{row_, limit_};
      source.feed(keys, sink);
    }

    Sketch finish() && { return {parameters_, std::move(row_)}; }

   private:
    Parameters parameters_;
    std::vector<Entry> row_;
    RowLimit limit_;
  };
};

template <class Sketch, class Key>
void write_row(const SketchEngine<Sketch>& engine, std::span<const Key> keys,
               std::span<typename Sketch::Entry> row) {
  std::fill(row.begin(), row.end(), Rules<Sketch>::kEmptyEntry);
  RowLimit limit;
  RowSink<Sketch> sink{row, limit};
  engine.feed(keys, sink);
}

template <class Sketch, class Key>
void write_rows(const SketchEngine<Sketch>& engine, std::size_t size,
                std::span<const Key> keys,
                std::span<const std::uint64_t> offsets,
                std::span<typename Sketch::Entry> out, std::size_t threads) {
  engine.template check_keys<Key>();
  check_length("out", out.size(), check_offsets(offsets, keys.size()) * size);
  for_each_set(keys, offsets, size, threads,
               [&](std::size_t i, std::span<const Key> set) {
                 write_row(engine, set, out.subspan(i * size, size));
               });
}

}  // namespace internal

template <class S>
void RowSketcher<S>::sketch(std::span<const std::uint64_t> keys,
                            std::span<Entry> out) const {
  internal::check_length("out", out.size(), this->size());
  internal::write_row(this->engine(), keys, out);
}

template <class S>
void RowSketcher<S>::sketch(std::span<const std::uint32_t> keys,
                            std::span<Entry> out) const {
  this->engine().check_32_bit_keys();
  internal::check_length("out", out.size(), this->size());
  internal::write_row(this->engine(), keys, out);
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

}  // namespace tabsketch

#endif  // TABSKETCH_SRC_SKETCH_PARTITION_H_
