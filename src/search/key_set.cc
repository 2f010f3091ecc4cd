#include "src/search/key_set.h"

#include <algorithm>
#include <bit>

#include "tabsketch/error.h"
#include "tabsketch/string_key.h"

namespace tabsketch::internal {

std::uint64_t fingerprint_of(std::span<const std::uint64_t> keys) {
  return string_key(
      {reinterpret_cast<const char*>(keys.data()), keys.size_bytes()}, 0);
}

void KeySet::assign(std::span<const std::uint64_t> keys) {
  if (keys.size() > UINT32_MAX) {
    throw InvalidArgument("a document must have fewer than 2^32 keys");
  }
  // While it fits the cache, a sparse table saves mispredicted branches.
  const std::size_t cells_per_key = keys.size() <= 512     ? 8
                                    : keys.size() <= 16384 ? 4
                                                           : 2;
  cells_.assign(std::bit_ceil(cells_per_key * keys.size() + 2), 0);
  shift_ = 64 - std::countr_zero(cells_.size());
  keys_.resize(keys.size());
  std::uint32_t size = 0;
  for (const std::uint64_t key : keys) {
    std::uint32_t& cell = cells_[cell_of(key)];
    if (cell != 0) continue;
    keys_[size] = key;
    cell = ++size;
  }
  keys_.resize(size);
}

std::size_t KeySet::overlap(std::span<const std::uint64_t> other,
                            std::size_t least) const {
  if (std::min(keys_.size(), other.size()) < least) return 0;
  std::size_t most = other.size();
  for (auto next = other.begin(); next != other.end();) {
    const std::uint32_t position = cells_[cell_of(*next++)];
    if (position != 0) {
      next = std::mismatch(next, other.end(), keys_.begin() + position,
                           keys_.end())
                 .first;
    } else if (most-- == least) {
      return 0;
    }
  }
  return most;
}

double KeySet::jaccard(std::span<const std::uint64_t> other,
                       double least) const {
  if (other.empty()) return 0;
  const std::size_t sum = keys_.size() + other.size();
  // Rounded down, so that only the division below decides.
  const std::size_t both = overlap(
      other,
      static_cast<std::size_t>(least / (1 + least) * static_cast<double>(sum)));
  const double similarity =
      static_cast<double>(both) / static_cast<double>(sum - both);
  return similarity >= least ? similarity : 0;
}

}  // namespace tabsketch::internal
