#include "src/lsh/key_set.h"

#include <algorithm>
#include <bit>
#include <numeric>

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
  // A large table misses the cache, and a mispredicted branch would wait for
  // it.
  constexpr std::size_t kAhead = 16;
  const std::size_t prefetched = keys.size() > 8192 ? keys.size() - kAhead : 0;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i < prefetched) __builtin_prefetch(&cells_[home_of(keys[i + kAhead])]);
    const std::uint64_t key = keys[i];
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

double KeySet::jaccard_with_repeats(std::span<const std::uint64_t> other,
                                    double least) const {
  std::vector<std::uint8_t> is_shared(keys_.size());
  std::vector<std::uint64_t> foreign;
  for (auto next = other.begin(); next != other.end();) {
    const std::uint32_t position = cells_[cell_of(*next)];
    if (position == 0) {
      foreign.push_back(*next++);
      continue;
    }
    const auto end = std::mismatch(next, other.end(),
                                   keys_.begin() + (position - 1), keys_.end())
                         .first;
    std::fill_n(&is_shared[position - 1], end - next, 1);
    next = end;
  }
  const auto both = static_cast<double>(
      std::accumulate(is_shared.begin(), is_shared.end(), std::uint32_t{0}));
  const auto here = static_cast<double>(keys_.size());
  if (both == 0 || both / here < least) return 0;
  KeySet rest;
  rest.assign(foreign);
  const double similarity =
      both / (here + static_cast<double>(rest.keys_.size()));
  return similarity >= least ? similarity : 0;
}

}  // namespace tabsketch::internal
