// k×MinHash: k twisted tabulation functions with one twister.

#ifndef TABSKETCH_REFERENCE_MINHASH_H_
#define TABSKETCH_REFERENCE_MINHASH_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "reference/random_stream.h"

namespace tabsketch::reference {

class MinHash {
 public:
  MinHash(std::uint64_t seed, std::size_t size) : size_(size) {
    for (std::uint64_t i = 0; i < 8; ++i) {
      twister_.push_back(Stream{seed, 9, 16 + i, 0}.words(256));
    }
    for (std::uint64_t group = 0; group * 64 < size; ++group) {
      for (std::uint64_t i = 0; i < 8; ++i) {
        tables_.push_back(Stream{seed, 9, i, group}.words(8192));
      }
    }
  }

  std::vector<std::uint32_t> operator()(
      std::span<const std::uint64_t> keys) const {
    std::vector<std::uint32_t> slots(size_, 0xFFFFFFFF);
    for (const std::uint64_t key : keys) {
      const std::uint64_t twisted = twist(key);
      for (std::size_t j = 0; j < size_; ++j) {
        slots[j] = std::min(slots[j], tabulate(j, twisted));
      }
    }
    return slots;
  }

 private:
  std::uint64_t twist(std::uint64_t key) const {
    std::uint64_t sum = 0;
    for (int i = 1; i < 8; ++i) sum ^= twister_[i][(key >> (8 * i)) % 256];
    return key ^ (sum % 256);
  }

  // Simple tabulation function j. A word holds the entries of two functions.
  std::uint32_t tabulate(std::size_t j, std::uint64_t key) const {
    std::uint64_t sum = 0;
    for (int i = 0; i < 8; ++i) {
      const std::uint64_t character = (key >> (8 * i)) % 256;
      sum ^= tables_[j / 64 * 8 + i][32 * character + j % 64 / 2];
    }
    return static_cast<std::uint32_t>(j % 2 == 0 ? sum : sum >> 32);
  }

  std::size_t size_;
  std::vector<std::vector<std::uint64_t>> twister_;
  std::vector<std::vector<std::uint64_t>> tables_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_MINHASH_H_
