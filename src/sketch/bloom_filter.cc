#include "tabsketch/bloom_filter.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "src/base/batch.h"
#include "src/base/random_stream.h"
#include "src/column/keys.h"
#include "src/hash/hash_source.h"
#include "src/sketch/parameters.h"
#include "tabsketch/tabulation.h"

namespace tabsketch {
namespace {

constexpr std::uint64_t kOnce = 1;
constexpr std::uint64_t kMinusOnce = -kOnce;

// A key's cell in each quarter of the filter, and what it adds to them.
struct Footprint {
  std::array<std::size_t, 4> cells;
  BloomCell share;
};

void add_cell(const BloomCell& share, std::uint64_t times, BloomCell& cell) {
  cell.count += times * share.count;
  cell.key_sum += times * share.key_sum;
  cell.check_sum += times * share.check_sum;
}

void add_footprint(const Footprint& footprint, std::uint64_t times,
                   std::span<BloomCell> cells) {
  for (const std::size_t j : footprint.cells) {
    add_cell(footprint.share, times, cells[j]);
  }
}

void add_cells(std::span<const BloomCell> shares, std::uint64_t times,
               std::span<BloomCell> cells) {
  for (std::size_t j = 0; j < cells.size(); ++j) {
    add_cell(shares[j], times, cells[j]);
  }
}

bool all_clear(std::span<const BloomCell> cells) {
  return std::all_of(cells.begin(), cells.end(),
                     [](const BloomCell& cell) { return cell == BloomCell{}; });
}

}  // namespace

// The checksum is mixed tabulation. Under simple tabulation, three keys that
// are corners of a rectangle would pass for the fourth.
class internal::BloomHashes {
 public:
  BloomHashes(RandomStream seeds, std::size_t size)
      : first_(seeds.next()),
        second_(seeds.next()),
        check_(seeds.next()),
        size_(size) {}

  Footprint of(std::uint64_t key) const {
    return footprint(key, first_(key), second_(key), check_(key));
  }

  template <class Key>
  void add(std::span<const Key> keys, std::uint64_t times,
           std::span<BloomCell> cells) const {
    constexpr std::size_t kBlock = 256;
    std::array<std::array<std::uint64_t, kBlock>, 4> buffers;
    for_each_piece(keys, kBlock, [&](std::span<const Key> piece) {
      const auto buffer = [&](int i) {
        return std::span(buffers[i]).first(piece.size());
      };
      std::copy(piece.begin(), piece.end(), buffers[0].begin());
      first_(buffer(0), buffer(1));
      second_(buffer(0), buffer(2));
      check_(buffer(0), buffer(3));
      for (std::size_t i = 0; i < piece.size(); ++i) {
        add_footprint(
            footprint(piece[i], buffers[1][i], buffers[2][i], buffers[3][i]),
            times, cells);
      }
    });
  }

 private:
  Footprint footprint(std::uint64_t key, std::uint64_t first,
                      std::uint64_t second, std::uint64_t check) const {
    return {{cell(0, first), cell(1, first >> 32), cell(2, second),
             cell(3, second >> 32)},
            {1, key, check}};
  }

  // The top bits of a simple tabulation are XOR-linear. If they chose the cell,
  // a cube of keys would pair off in every quarter, and no cell would hold one
  // key. The multiplication lets all 32 bits decide.
  std::size_t cell(std::size_t quarter, std::uint32_t hash) const {
    const std::uint64_t bits = hash * 0x9E3779B9U;
    const std::size_t begin = quarter * size_ / 4;
    const std::size_t end = (quarter + 1) * size_ / 4;
    return begin + ((bits * (end - begin)) >> 32);
  }

  SimpleTabulation64 first_;
  SimpleTabulation64 second_;
  MixedTabulation64 check_;
  std::size_t size_;
};

InvertibleBloomFilter::InvertibleBloomFilter(const BloomParameters& parameters)
    : InvertibleBloomFilter(
          parameters,
          std::vector<BloomCell>(internal::checked(parameters).size)) {}

InvertibleBloomFilter::InvertibleBloomFilter(const BloomParameters& parameters,
                                             std::vector<BloomCell> cells)
    : parameters_(internal::checked(parameters)), cells_(std::move(cells)) {
  internal::check_length("cells", cells_.size(), size());
  hashes_ = std::make_shared<internal::BloomHashes>(
      internal::RandomStream(seed(), internal::Scheme::kBloomFilter), size());
}

bool InvertibleBloomFilter::empty() const { return all_clear(cells_); }

void InvertibleBloomFilter::insert(std::uint64_t key) {
  add_footprint(hashes_->of(key), kOnce, cells_);
}

void InvertibleBloomFilter::insert(std::span<const std::uint64_t> keys) {
  hashes_->add(keys, kOnce, cells_);
}

void InvertibleBloomFilter::insert(std::span<const std::uint32_t> keys) {
  hashes_->add(keys, kOnce, cells_);
}

void InvertibleBloomFilter::erase(std::uint64_t key) {
  add_footprint(hashes_->of(key), kMinusOnce, cells_);
}

void InvertibleBloomFilter::erase(std::span<const std::uint64_t> keys) {
  hashes_->add(keys, kMinusOnce, cells_);
}

void InvertibleBloomFilter::erase(std::span<const std::uint32_t> keys) {
  hashes_->add(keys, kMinusOnce, cells_);
}

// Peeling: a cell that holds one key gives it up, which may leave other cells
// with one. Each key found clears a cell for good, so true cells yield at most
// size() keys; forged ones could cycle for ever without that bound.
void InvertibleBloomFilter::update_column(const Column& values,
                                          bool inserting) {
  internal::for_each_piece(values, StringHasher(seed()), [&](auto keys) {
    inserting ? insert(keys) : erase(keys);
  });
}

BloomListing InvertibleBloomFilter::list() const {
  std::vector<BloomCell> cells = cells_;
  std::vector<std::size_t> to_examine(size());
  std::iota(to_examine.begin(), to_examine.end(), 0);
  BloomListing listing;
  while (!to_examine.empty() &&
         listing.inserted.size() + listing.erased.size() < size()) {
    const BloomCell cell = cells[to_examine.back()];
    to_examine.pop_back();
    const std::uint64_t sign = cell.count;
    if (sign != kOnce && sign != kMinusOnce) continue;
    const std::uint64_t key = sign * cell.key_sum;
    const Footprint footprint = hashes_->of(key);
    if (footprint.share.check_sum != sign * cell.check_sum) continue;
    (sign == kOnce ? listing.inserted : listing.erased).push_back(key);
    add_footprint(footprint, -sign, cells);
    to_examine.insert(to_examine.end(), footprint.cells.begin(),
                      footprint.cells.end());
  }
  std::sort(listing.inserted.begin(), listing.inserted.end());
  std::sort(listing.erased.begin(), listing.erased.end());
  listing.complete = all_clear(cells);
  return listing;
}

InvertibleBloomFilter subtract(const InvertibleBloomFilter& a,
                               const InvertibleBloomFilter& b) {
  internal::check_alike(a.parameters(), b.parameters());
  InvertibleBloomFilter difference = a;
  add_cells(b.cells_, kMinusOnce, difference.cells_);
  return difference;
}

InvertibleBloomFilter merge(const InvertibleBloomFilter& a,
                            const InvertibleBloomFilter& b) {
  internal::check_alike(a.parameters(), b.parameters());
  InvertibleBloomFilter sum = a;
  add_cells(b.cells_, kOnce, sum.cells_);
  return sum;
}

}  // namespace tabsketch
