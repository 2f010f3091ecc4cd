// The families that a sketch can take in place of the default. Each gives a
// key's sequence of hashes as docs/specification.md defines it, from a stream
// of the seed that no public hash reads.

#ifndef TABSKETCH_SRC_HASH_FAMILY_H_
#define TABSKETCH_SRC_HASH_FAMILY_H_

#include <cstddef>
#include <cstdint>
#include <memory>

#include "kernels/hash/hash_run.h"
#include "tabsketch/hash_family.h"

namespace tabsketch::internal {

// For any family but kMixedTabulation and kPolynomial. Runs may reach up to
// H(x, most - 1); that sizes a table.
std::unique_ptr<const KeyHashes> key_hashes(HashFamily family,
                                            std::uint64_t seed,
                                            std::size_t most);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_HASH_FAMILY_H_
