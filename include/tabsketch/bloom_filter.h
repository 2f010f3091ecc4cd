// The invertible Bloom filter (Eppstein and Goodrich) on simple tabulation. It
// takes any number of keys, and can list them whenever few are left.

#ifndef TABSKETCH_BLOOM_FILTER_H_
#define TABSKETCH_BLOOM_FILTER_H_

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "tabsketch/column.h"

namespace tabsketch {

namespace internal {
class BloomHashes;
}  // namespace internal

struct BloomParameters {
  static constexpr std::size_t kMinSize = 4;
  static constexpr std::size_t kMaxSize = std::size_t{1} << 28;

  // Cells of 24 bytes. To list d keys, allow 1.5 d + 100.
  std::size_t size = 1024;
  std::uint64_t seed = 0;

  friend bool operator==(const BloomParameters&,
                         const BloomParameters&) = default;
};

// Sums modulo 2^64, over the keys that fall in the cell.
struct BloomCell {
  std::uint64_t count = 0;
  std::uint64_t key_sum = 0;
  std::uint64_t check_sum = 0;

  friend bool operator==(const BloomCell&, const BloomCell&) = default;
};

// Each list is in increasing order. A key in one is wrong with a probability of
// about 2^-64 per cell examined, whether or not the listing is complete.
struct BloomListing {
  std::vector<std::uint64_t> inserted;  // Once more than erased.
  std::vector<std::uint64_t> erased;    // Once more than inserted.
  // False if keys remain: there were too many for the cells, or a key's
  // insertions and erasures differ by more than one.
  bool complete = false;
};

// Order does not matter, but repeats do. Copies share the tables.
class InvertibleBloomFilter {
 public:
  // Throws InvalidArgument on a size out of range.
  explicit InvertibleBloomFilter(const BloomParameters& parameters = {});
  // Adopts another filter's cells(). Throws InvalidArgument on a wrong number.
  InvertibleBloomFilter(const BloomParameters& parameters,
                        std::vector<BloomCell> cells);

  const BloomParameters& parameters() const { return parameters_; }
  std::size_t size() const { return parameters_.size; }
  std::uint64_t seed() const { return parameters_.seed; }
  std::span<const BloomCell> cells() const { return cells_; }

  // Whether insertions and erasures cancel. O(size).
  bool empty() const;

  // Four cells change per key. A key may be erased without being inserted.
  void insert(std::uint64_t key);
  void insert(std::span<const std::uint64_t> keys);
  void insert(std::span<const std::uint32_t> keys);
  void erase(std::uint64_t key);
  void erase(std::span<const std::uint64_t> keys);
  void erase(std::span<const std::uint32_t> keys);

  // The same for the key of a float, and for the values of a column, whose
  // strings go through string_key() with the filter's seed.
  template <std::floating_point Float>
  void insert(Float value) {
    insert(float_key(double{value}));
  }
  template <std::floating_point Float>
  void erase(Float value) {
    erase(float_key(double{value}));
  }
  template <class = void>
  void insert(const Column& values) {
    update_column(values, /*inserting=*/true);
  }
  template <class = void>
  void erase(const Column& values) {
    update_column(values, /*inserting=*/false);
  }

  // O(size), and a sort of the keys found.
  BloomListing list() const;

  friend bool operator==(const InvertibleBloomFilter& a,
                         const InvertibleBloomFilter& b) {
    return a.parameters_ == b.parameters_ && a.cells_ == b.cells_;
  }

 private:
  friend InvertibleBloomFilter subtract(const InvertibleBloomFilter& a,
                                        const InvertibleBloomFilter& b);
  friend InvertibleBloomFilter merge(const InvertibleBloomFilter& a,
                                     const InvertibleBloomFilter& b);

  void update_column(const Column& values, bool inserting);

  BloomParameters parameters_;
  std::shared_ptr<const internal::BloomHashes> hashes_;
  std::vector<BloomCell> cells_;
};

// The functions below take O(size), and throw UnlikeSketches if the parameters
// differ.

// `a` with b's keys erased: it lists A \ B as inserted and B \ A as erased.
InvertibleBloomFilter subtract(const InvertibleBloomFilter& a,
                               const InvertibleBloomFilter& b);

// `a` with b's keys inserted: the filter of the union, if the sets are
// disjoint.
InvertibleBloomFilter merge(const InvertibleBloomFilter& a,
                            const InvertibleBloomFilter& b);

}  // namespace tabsketch

#endif  // TABSKETCH_BLOOM_FILTER_H_
