#ifndef TABSKETCH_BENCH_HASH_BATCH_H_
#define TABSKETCH_BENCH_HASH_BATCH_H_

#include <cstddef>
#include <string>
#include <vector>

#include "bench/harness/cases.h"

namespace tabsketch::bench {

inline constexpr std::size_t kHashBatch = 2048;

// Adds the case hash/FAMILY32 or hash/FAMILY64, which times the batch call.
template <class Hash, class Key = typename Hash::key_type>
void add_hash(std::vector<Case>& cases, const std::string& family) {
  cases.push_back({"hash/" + family + bits_of<Key>(), kHashBatch, [] {
                     return [hash = Hash(0), sets = Sets<Key>(kHashBatch),
                             out = std::vector<Key>(kHashBatch)]() mutable {
                       hash(sets.next(), out);
                     };
                   }});
}

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_HASH_BATCH_H_
