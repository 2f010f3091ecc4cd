#include "src/sketch/sample.h"

#include <bit>

#include "src/base/count_interval.h"

namespace tabsketch::internal {

// One counting pass on the top bits that vary leaves about one hash to a
// bucket, and an insertion sort finishes.
void sort_hashes(std::vector<std::uint64_t>& hashes) {
  constexpr std::size_t kFew = 24;
  if (hashes.size() <= kFew || !std::in_range<std::uint32_t>(hashes.size())) {
    std::sort(hashes.begin(), hashes.end());
    return;
  }
  std::uint64_t used_bits = 0;
  for (const std::uint64_t hash : hashes) used_bits |= hash;
  const int bucket_bits = static_cast<int>(std::bit_width(hashes.size())) + 1;
  const int shift =
      std::max(0, static_cast<int>(std::bit_width(used_bits)) - bucket_bits);

  std::vector<std::uint32_t> next((used_bits >> shift) + 1);
  for (const std::uint64_t hash : hashes) ++next[hash >> shift];
  std::uint32_t total = 0;
  std::uint32_t fullest = 0;
  for (std::uint32_t& count : next) {
    fullest = std::max(fullest, count);
    total += std::exchange(count, total);
  }
  std::vector<std::uint64_t> sorted(hashes.size());
  for (const std::uint64_t hash : hashes) sorted[next[hash >> shift]++] = hash;

  if (fullest > kFew) {  // Repeats, or ready-made hashes that are not random.
    std::uint32_t begin = 0;
    for (const std::uint32_t end : next) {
      if (end - begin > kFew) std::sort(&sorted[begin], sorted.data() + end);
      begin = end;
    }
  }
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    const std::uint64_t hash = sorted[i];
    std::size_t j = i;
    for (; j > 0 && sorted[j - 1] > hash; --j) sorted[j] = sorted[j - 1];
    sorted[j] = hash;
  }
  hashes.swap(sorted);
}

std::vector<CountedHash> count_smallest(std::vector<std::uint64_t>& hashes,
                                        std::size_t k) {
  sort_hashes(hashes);
  std::vector<CountedHash> smallest;
  smallest.reserve(std::min(k, hashes.size()));
  for (const std::uint64_t hash : hashes) {
    if (smallest.empty() || smallest.back().hash != hash) {
      if (smallest.size() == k) break;
      smallest.push_back({hash, 0});
    }
    ++smallest.back().count;
  }
  return smallest;
}

// n times the k-th smallest of n uniform values is close to Gamma(k).
Estimate count_from_smallest(std::span<const std::uint64_t> smallest,
                             std::size_t k) {
  if (smallest.size() < k) return exactly(smallest.size());
  const double share = share_up_to(smallest.back());
  const auto shape = static_cast<double>(k);
  // No estimate is unbiased for k = 1; the median of Gamma(1) serves.
  const double centre = k == 1 ? gamma_quantile(1, 0) : shape - 1;
  return count_between(centre / share, gamma_quantile(shape, -kZ95) / share,
                       gamma_quantile(shape, kZ95) / share, k);
}

}  // namespace tabsketch::internal
