// The hot loop of bottom-k, one-permutation hashing and the distinct counters.
// Once such a sketch has seen some keys, only a hash at or below a limit can
// change it, and the top bits of a hash show that most are not.

#ifndef TABSKETCH_SRC_HASH_THRESHOLD_FILTER_H_
#define TABSKETCH_SRC_HASH_THRESHOLD_FILTER_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "kernels/hash/narrow_mixed.h"
#include "kernels/hash/threshold_filter.h"

namespace tabsketch::internal {

struct RankScreen;

// A good number of keys per call: long enough to hide the call, short enough
// that the output stays in the first-level cache and the limit stays fresh.
inline constexpr std::size_t kFilterBlock = 1024;

// Each function here writes the hashes that are <= limit to `out`, in the order
// of the input, and returns their number. `out` needs room for as many hashes
// as there are inputs; what lies past the count is unspecified.

// Hashes with MixedTabulation64(seed). Immutable and cheap to copy.
class MixedFilter {
 public:
  explicit MixedFilter(std::uint64_t seed);

  std::size_t operator()(std::span<const std::uint64_t> keys,
                         std::uint64_t limit, std::uint64_t* out) const;
  std::size_t operator()(std::span<const std::uint32_t> keys,
                         std::uint64_t limit, std::uint64_t* out) const;

  // For HyperLogLog. It may also drop a hash that would not raise its register,
  // and clear bits that decide neither register nor rank.
  template <class Key>
  std::size_t for_registers(std::span<const Key> keys, std::uint64_t limit,
                            Registers registers, std::uint64_t* out) const;

  // The tables, as the screen kernels take them.
  const NarrowMixed& top_half() const;
  RankScreen rank_screen(Registers registers, std::uint64_t limit) const;

 private:
  struct Tables;
  std::shared_ptr<const Tables> tables_;
};

// For hashes that are ready made. `out` must not overlap them.
std::size_t keep_at_most(std::span<const std::uint64_t> hashes,
                         std::uint64_t limit, std::uint64_t* out);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_HASH_THRESHOLD_FILTER_H_
