// Seed to tables: Philox4x64-10, with one stream for each scheme and table.

#ifndef TABSKETCH_SRC_BASE_RANDOM_STREAM_H_
#define TABSKETCH_SRC_BASE_RANDOM_STREAM_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tabsketch::internal {

// These numbers decide every output bit; docs/specification.md lists them.
enum class Scheme : std::uint8_t {
  kSimple = 1,
  kTwisted = 2,
  kMixed = 3,
  kDouble = 4,
  kMultiplyShift = 5,
  kMultiplyAddShift = 6,
  kCarterWegman = 7,
  kPolynomial = 8,
  kMinHash = 9,
  kFastSketch = 10,
  kDensification = 11,
  kBloomFilter = 12,
  kEntropy = 13,
  kLsh = 14,
  kShingle = 15,
  kAes = 16,
  kSketchFamily = 17,
  kAesCmac = 18,
  kRowKey = 19,
  kWeighted = 24,
  kNeighborSearch = 25,
  kTornado = 26,
  kPermutation = 27,
  kHighlyIndependent = 28,
};

// Words 4i to 4i + 3 are the block with key (seed, 0) and counter
// (i, table, scheme, shape). `shape` sets a scheme's forms apart, such as its
// key widths.
class RandomStream {
 public:
  RandomStream(std::uint64_t seed, Scheme scheme, std::uint64_t table = 0,
               std::uint64_t shape = 0)
      : seed_(seed),
        counter_{0, table, static_cast<std::uint64_t>(scheme), shape} {}

  std::uint64_t next() {
    if (used_ == block_.size()) {
      next_block(block_.data());
      used_ = 0;
    }
    return block_[used_++];
  }

  // The same as calling next() for each word, but faster.
  void fill(std::span<std::uint64_t> words);

 private:
  using Block = std::array<std::uint64_t, 4>;

  void next_block(std::uint64_t* out);

  std::uint64_t seed_;
  Block counter_;
  Block block_{};
  std::size_t used_ = block_.size();
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_BASE_RANDOM_STREAM_H_
