#ifndef TABSKETCH_BENCH_HASH_BATCH_H_
#define TABSKETCH_BENCH_HASH_BATCH_H_

#include <cstddef>
#include <string>
#include <vector>

#include "bench/harness/cases.h"

namespace tabsketch::bench {

// Adds the case hash/FAMILY32 or hash/FAMILY64, which times the batch call.
template <class Hash, class Key = typename Hash::key_type>
void add_hash(std::vector<Case>& cases, const std::string& family) {
  cases.push_back({"hash/" + family + bits_of<Key>(), kHashBatch,
                   [] { return hashing(Hash(0)); }});
}

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_HASH_BATCH_H_
