#ifndef TABSKETCH_KERNELS_HASH_DISTINCT_KEYS_H_
#define TABSKETCH_KERNELS_HASH_DISTINCT_KEYS_H_

#include <cstdint>
#include <span>
#include <vector>

namespace tabsketch::internal {

// One of each of the keys, of which there is at least one. Takes expected
// linear time for keys that do not depend on the salt, and memory in proportion
// to the result.
template <class Key>
std::vector<Key> distinct_keys(std::span<const Key> keys, std::uint64_t salt);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_DISTINCT_KEYS_H_
